const css = String.raw;

export const SPEND_STYLES = css`
  #spend {
    margin-top: 1.25rem;
  }
  #spend > :is(.card, .warning, .commands, p:nth-child(n + 3)),
  #spend h4 {
    margin: 1rem 0 0;
  }
  .commands code {
    display: block;
    margin-top: 0.25rem;
    font:
      0.8125rem/1.6 ui-monospace,
      monospace;
  }
  .scrolls {
    overflow-x: auto;
  }
  .figures {
    table-layout: auto;
    font-variant-numeric: tabular-nums;
  }
  .figures :is(th, td) {
    padding: 0.2rem 0 0.2rem 1rem;
    text-align: right;
    white-space: nowrap;
  }
  .figures th:first-child {
    min-width: 5rem;
    padding-left: 0;
    text-align: left;
    white-space: normal;
  }
  .accounts .figures th:first-child {
    min-width: 9rem;
  }
  .figures tr + tr {
    border-top: 1px solid var(--line);
  }
  .cards .figures td {
    width: 6.5rem;
  }
  .figures strong.overwrite::before {
    content: none;
  }
  .share {
    display: flex;
    gap: 0.5rem;
    align-items: center;
    justify-content: flex-end;
  }
  .share span {
    min-width: 2.75rem;
  }
  .accounts .share span {
    min-width: 7rem;
  }
  .share .bar {
    width: 10rem;
    height: 0.7rem;
  }
  .parts,
  .gaps {
    display: grid;
    grid-template-columns: auto 1fr;
    gap: 0.35rem 0.75rem;
    margin-top: 0.35rem;
  }
  .parts {
    grid-template-columns: auto 10rem 1fr;
  }
  :is(.parts, .gaps) > li {
    display: grid;
    grid-column: 1 / -1;
    grid-template-columns: subgrid;
  }
  :is(.parts, .gaps) > li > .count {
    text-align: right;
  }
  .parts small,
  .gaps div > small {
    display: block;
  }
  .parts .bar {
    height: 0.7rem;
  }
  .parts li:nth-last-child(2) {
    padding-top: 0.35rem;
    border-top: 1px solid var(--edge);
  }
  .gaps summary {
    padding: 0;
  }
  .resources li {
    display: flex;
    gap: 1rem;
    justify-content: space-between;
  }
  @media screen and (max-width: 48rem) {
    .parts {
      grid-template-columns: auto 0 1fr;
      column-gap: 0.35rem;
    }
    :is(.parts, .share) .bar {
      display: none;
    }
    .accounts .share span {
      min-width: 0;
    }
  }
`;
