import { SPEND_STYLES } from "./spend-styles";

const css = String.raw;

const THEME = css`
  :root {
    color-scheme: light dark;
    --page: #f5f6f8;
    --card: #ffffff;
    --text: #18202b;
    --quiet: #586373;
    --line: #dde1e7;
    --edge: #8590a0;
    --chip: #edf0f4;
    --real: #1a66c2;
    --default: #b26a00;
    --add: #146c3a;
    --overwrite: #8a5200;
    --remove: #b3261e;
  }
  @media screen and (prefers-color-scheme: dark) {
    :root {
      --page: #11151b;
      --card: #1a2029;
      --text: #e7ebf0;
      --quiet: #a0abba;
      --line: #2f3846;
      --edge: #6f7c8f;
      --chip: #29323f;
      --real: #6cb0ff;
      --default: #e8ab48;
      --add: #6fd398;
      --overwrite: #e8ab48;
      --remove: #ff948c;
    }
  }
`;

const BASICS = css`
  * {
    box-sizing: border-box;
  }
  body {
    max-width: 74rem;
    margin: 0 auto;
    padding: 2rem 1.5rem;
    background: var(--page);
    color: var(--text);
    font:
      0.9375rem/1.45 system-ui,
      sans-serif;
    overflow-wrap: anywhere;
  }
  h1,
  h2,
  h3,
  h4,
  p,
  dl,
  dd,
  ul {
    margin: 0;
    padding: 0;
    list-style: none;
  }
  h1 {
    font-size: 1.75rem;
  }
  h2 {
    font-size: 1.2rem;
  }
  section {
    margin-top: 2rem;
    min-width: 0;
  }
  section > p {
    margin-bottom: 0.75rem;
  }
  section > :is(ul, details) + p,
  section > h3 {
    margin-top: 0.75rem;
  }
  section > h3 {
    font-size: 1rem;
    margin-bottom: 0.5rem;
  }
  a,
  summary::marker {
    color: var(--real);
  }
  small,
  label,
  .quiet {
    color: var(--quiet);
  }
  small,
  label {
    font-size: 0.8125rem;
    font-weight: normal;
  }
  label {
    display: block;
  }
  code {
    padding: 0.05em 0.35em;
    border-radius: 4px;
    background: var(--chip);
    font: inherit;
    white-space: pre-wrap;
    unicode-bidi: isolate;
  }
  code:empty::before {
    content: "empty";
    font-style: italic;
    color: var(--quiet);
  }
  summary,
  button {
    cursor: pointer;
  }
  summary {
    padding: 0.25rem 0;
  }
  input,
  select,
  button {
    height: 2.4rem;
    padding: 0 0.6rem;
    border: 1px solid var(--edge);
    border-radius: 6px;
    background: var(--card);
    color: inherit;
    font: inherit;
  }
  [aria-disabled="true"] {
    opacity: 0.45;
    cursor: default;
  }
  :focus-visible {
    outline: 3px solid var(--real);
    outline-offset: 1px;
  }
  table {
    width: 100%;
    border-collapse: collapse;
    table-layout: fixed;
  }
  th {
    font-weight: normal;
    text-align: left;
  }
  th[scope="col"] {
    color: var(--quiet);
    font-size: 0.8125rem;
  }
  .skip:not(:focus),
  .patterns {
    position: absolute;
    width: 1px;
    height: 1px;
    overflow: hidden;
    clip-path: inset(50%);
  }
`;

const OVERVIEW = css`
  .top,
  .card header {
    display: flex;
    flex-wrap: wrap;
    gap: 0.5rem 1rem;
    align-items: center;
    justify-content: space-between;
    margin-bottom: 0.75rem;
  }
  .tiles > div,
  .card,
  .none,
  .warning,
  section > .rows,
  section > details > .rows,
  .changes {
    border: 1px solid var(--line);
    border-radius: 10px;
    background: var(--card);
  }
  .tiles > div,
  .card,
  .none,
  .warning {
    padding: 0.9rem 1rem;
    break-inside: avoid;
  }
  .warning {
    border: 2px solid var(--default);
  }
  .warning .rows > li {
    padding: 0.3rem 0;
  }
  .tiles,
  .cards {
    display: grid;
    gap: 1rem;
    margin-top: 1rem;
  }
  .top > div,
  .top select {
    max-width: 100%;
  }
  .tiles {
    grid-template-columns: repeat(4, 1fr);
  }
  .tiles .quiet:not(span) {
    font-size: 0.8125rem;
  }
  .figure {
    font-size: 1.75rem;
    font-weight: 650;
  }
  .figure span {
    font-weight: normal;
  }
  .cards,
  .pair {
    grid-template-columns: repeat(auto-fit, minmax(min(100%, 26rem), 1fr));
    align-items: start;
  }
  .pair {
    display: grid;
    gap: 0 1rem;
  }
  .shift {
    color: var(--quiet);
    font-size: 1.2rem;
  }
  .shift strong {
    color: var(--text);
  }
  .bar {
    width: 100%;
    height: 1rem;
    border: 1px solid var(--edge);
    border-radius: 3px;
  }
  .bar .real {
    fill: var(--real);
  }
  .bar .default {
    fill: url(#stripes);
  }
  #stripes rect {
    fill: var(--default);
  }
  .legend,
  .legend li,
  .breakdown td div {
    display: flex;
    gap: 0.4rem;
    align-items: center;
  }
  .legend {
    flex-wrap: wrap;
    gap: 0.25rem 1.25rem;
  }
  .legend .bar {
    width: 1.5rem;
  }
  .overall {
    display: grid;
    grid-template-columns: 3rem 1fr;
    align-items: center;
    margin-bottom: 0.4rem;
  }
  .overall small {
    grid-column: 2;
  }
  .breakdown {
    margin-bottom: 0.5rem;
    font-size: 0.8125rem;
  }
  .breakdown th:first-child {
    width: 42%;
  }
  .breakdown :is(th, td) {
    padding: 0.15rem 0.5rem 0.15rem 0;
  }
  .breakdown .bar {
    width: calc(100% - 2.75rem);
    height: 0.7rem;
  }
  .rows > li {
    display: flex;
    gap: 1rem;
    justify-content: space-between;
    align-items: baseline;
    padding: 0.5rem 1rem;
  }
  .rows > li + li {
    border-top: 1px solid var(--line);
  }
  .rows .rows > li {
    padding: 0.2rem 0;
    font-size: 0.8125rem;
  }
  .count {
    flex: none;
    font-variant-numeric: tabular-nums;
  }
  .merge {
    line-height: 1.7;
  }
  .spelling {
    display: inline-block;
    margin-right: 0.4rem;
  }
`;

const CHANGES = css`
  .filters {
    display: grid;
    grid-template-columns: 2fr repeat(4, 1fr);
    gap: 0.5rem 0.75rem;
  }
  .filters > div {
    min-width: 0;
  }
  .filters :is(input, select) {
    width: 100%;
  }
  .pager {
    position: sticky;
    top: 0;
    display: flex;
    gap: 0.5rem;
    align-items: center;
    padding: 0.6rem 0;
    background: var(--page);
  }
  .pager p {
    flex: 1;
  }
  .changes {
    border-collapse: separate;
    border-spacing: 0;
  }
  .changes :is(th, td) {
    padding: 0.5rem 0.75rem;
    vertical-align: baseline;
  }
  .changes td {
    border-top: 1px solid var(--line);
  }
  .changes th:nth-child(1) {
    width: 30%;
  }
  .changes th:nth-child(2) {
    width: 8rem;
  }
  .changes th:nth-child(3) {
    width: 13%;
  }
  .changes small {
    display: block;
  }
  del:not(:only-child) {
    text-decoration: none;
  }
  ins {
    font-weight: 600;
    text-decoration: none;
  }
  .badge {
    font-size: 0.8125rem;
    font-weight: 600;
    white-space: nowrap;
  }
  .add {
    color: var(--add);
  }
  .overwrite {
    color: var(--overwrite);
  }
  .remove {
    color: var(--remove);
  }
  .add::before {
    content: "+ ";
  }
  .overwrite::before {
    content: "~ ";
  }
  .remove::before {
    content: "− ";
  }
`;

const PHONE = css`
  @media screen and (max-width: 48rem) {
    body {
      padding: 1rem 0.75rem;
    }
    .tiles,
    .filters {
      grid-template-columns: 1fr 1fr;
      gap: 0.5rem;
    }
    .tiles > div {
      padding: 0.6rem 0.7rem;
      font-size: 0.8125rem;
    }
    .figure {
      font-size: 1.25rem;
    }
    .search {
      grid-column: 1 / -1;
    }
    .changes thead {
      display: none;
    }
    .changes tr {
      display: flex;
      flex-wrap: wrap;
      gap: 0.25rem 0.5rem;
      align-items: baseline;
      padding: 0.6rem 0.75rem;
    }
    .changes tr + tr {
      border-top: 1px solid var(--line);
    }
    .changes td {
      padding: 0;
      border: 0;
    }
    .changes td:is(:first-child, :last-child) {
      width: 100%;
    }
    .changes td:nth-child(3)::after {
      content: ":";
    }
    .changes td:last-child {
      color: var(--quiet);
      font-size: 0.8125rem;
    }
  }
`;

export const STYLES = [THEME, BASICS, OVERVIEW, SPEND_STYLES, CHANGES, PHONE]
  .join("")
  .replace(/\s+/g, " ");
