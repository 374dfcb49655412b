import { createHash } from "node:crypto";
import { html, Markup } from "./markup";
import { STYLES } from "./styles";

/** One self-contained page. The browser runs only this script and our style sheet, and makes no request. */
export function page(title: string, body: Markup, script?: string): string {
  const hash = (text: string): string =>
    `'sha256-${createHash("sha256").update(text).digest("base64")}'`;
  const policy = [
    "default-src 'none'",
    ...(script === undefined ? [] : [`script-src ${hash(script)}`]),
    `style-src ${hash(STYLES)}`,
    "img-src data:",
    "base-uri 'none'",
    "form-action 'none'",
  ];
  const { source } = html`<!doctype html>
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta http-equiv="Content-Security-Policy" content="${policy.join("; ")}" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <title>${title}</title>
        <link rel="icon" href="data:," />
        ${new Markup(`<style>${STYLES}</style>`)}
      </head>
      <body>
        ${body} ${script !== undefined && new Markup(`<script>${script}</script>`)}
      </body>
    </html>`;
  return `${source}\n`;
}
