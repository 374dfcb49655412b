/// <reference lib="dom" />
/// <reference lib="dom.iterable" />

export type Column =
  | "account"
  | "accountName"
  | "kind"
  | "region"
  | "id"
  | "key"
  | "action"
  | "oldValue"
  | "newValue"
  | "rule"
  | "source"
  | "sideEffect";

/** Each text is stored once and the columns hold its place, so the page is small and search quick. */
export interface ChangeTable {
  readonly length: number;
  readonly texts: readonly string[];
  readonly columns: Partial<Record<Column, readonly number[]>>;
}

/**
 * The page's script. Its compiled text is put into the page, so it must use nothing from outside
 * its own body but the browser's globals.
 */
export function runPage(): void {
  const PAGE_SIZE = 50;
  const byId = (id: string): HTMLElement => document.getElementById(id) as HTMLElement;
  const table = JSON.parse(byId("data").textContent) as ChangeTable;
  const lowerCase = table.texts.map((text) => text.toLowerCase());
  const everyRow = Array.from({ length: table.length }, (_, row) => row);
  const search = byId("search") as HTMLInputElement;
  const filters = [...document.querySelectorAll<HTMLSelectElement>(".filters select")];
  const account = document.querySelector<HTMLSelectElement>("#account");
  let matches = everyRow;
  let page = 0;

  function keep(columns: readonly (readonly number[])[], wanted: readonly boolean[]): void {
    matches = matches.filter((row) => {
      for (const column of columns) if (wanted[column[row] ?? 0]) return true;
      return false;
    });
  }

  function filter(): void {
    matches = everyRow;
    const only = (column: Column, chosen: (text: string, place: number) => boolean): void => {
      keep([table.columns[column] ?? []], table.texts.map(chosen));
    };
    if (account?.value) only("account", (text) => text === account.value);
    for (const { name, value } of filters) {
      if (value) only(name as Column, (_, place) => place === Number(value));
    }
    for (const word of search.value.toLowerCase().match(/\S+/g) ?? []) {
      const found = lowerCase.map((text) => text.includes(word));
      keep(Object.values(table.columns), found);
    }
    turnTo(0);
  }

  function element(name: string, ...children: (Node | string)[]): HTMLElement {
    const made = document.createElement(name);
    made.append(...children);
    return made;
  }

  function drawRow(row: number): HTMLElement {
    const text = (column: Column): string => table.texts[table.columns[column]?.[row] ?? -1] ?? "";
    const note = (words: string): HTMLElement[] => (words ? [element("small", words)] : []);
    const place = [...(account ? [text("accountName")] : []), text("kind"), text("region")];
    const action = text("action");
    const values = [
      ...(action === "Add" ? [] : [element("del", element("code", text("oldValue")))]),
      ...(action === "Overwrite" ? [" → "] : []),
      ...(action === "Remove" ? [] : [element("ins", element("code", text("newValue")))]),
    ];
    const badge = element("span", action);
    badge.className = `badge ${action.toLowerCase()}`;
    return element(
      "tr",
      element("td", text("id"), ...note(place.join(" · ")), ...note(text("sideEffect"))),
      element("td", badge),
      element("td", element("code", text("key"))),
      element("td", ...values),
      element("td", text("rule"), ...note(text("source") && `from ${text("source")}`)),
    );
  }

  function turnTo(wanted: number): void {
    const lastPage = Math.max(0, Math.ceil(matches.length / PAGE_SIZE) - 1);
    page = Math.min(Math.max(wanted, 0), lastPage);
    const start = page * PAGE_SIZE;
    const shown = matches.slice(start, start + PAGE_SIZE);
    const figure = (count: number): string => count.toLocaleString("en-US");
    const none = table.length > 0 ? "No change matches." : "The plan changes nothing.";
    byId("rows").replaceChildren(...shown.map(drawRow));
    byId("status").textContent =
      shown.length > 0
        ? `${figure(start + 1)}–${figure(start + shown.length)} of ${figure(matches.length)}`
        : none;
    // Not `disabled`, which would drop the keyboard's focus on reaching the last page.
    byId("previous").ariaDisabled = String(page === 0);
    byId("next").ariaDisabled = String(page === lastPage);
  }

  const allAccounts = [...byId("overview").childNodes];
  account?.addEventListener("change", () => {
    const one = document.getElementById(`account-${account.value}`) as HTMLTemplateElement | null;
    byId("overview").replaceChildren(...(one ? [one.content.cloneNode(true)] : allAccounts));
    filter();
  });
  search.addEventListener("input", filter);
  for (const select of filters) select.addEventListener("change", filter);
  for (const [id, step] of [
    ["previous", -1],
    ["next", 1],
  ] as const) {
    byId(id).addEventListener("click", () => {
      turnTo(page + step);
      // The buttons stay in view while the rows scroll, so the new page's top may not be.
      if (byId("rows").getBoundingClientRect().top < 0) byId("changes").scrollIntoView();
    });
  }
  filter();
}
