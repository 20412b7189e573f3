import { html } from "./markup.ts";

export const style = html`<style>
  body {
    font:
      16px/1.5 system-ui,
      sans-serif;
    color: #1f2328;
    max-width: 80rem;
    margin: 2rem auto;
    padding: 0 1rem;
    overflow-wrap: anywhere;
  }
  h2 {
    margin-top: 2.5rem;
    border-bottom: 1px solid #d0d7de;
  }
  h3::first-letter {
    text-transform: uppercase;
  }
  h3,
  p {
    margin: 0.4rem 0;
  }
  article {
    margin: 1rem 0;
    padding: 0.1rem 1rem;
    border-left: 4px solid #bf8700;
  }
  article p,
  td {
    white-space: pre-line;
  }
  .fault {
    border-color: #cf222e;
  }
  .quiet,
  figcaption {
    color: #59636e;
  }
  summary {
    cursor: pointer;
    padding: 0.4rem 0;
  }
  table {
    width: 100%;
    table-layout: fixed;
    border-collapse: collapse;
    margin: 0.5rem 0;
  }
  th,
  td {
    padding: 0.25rem 0.5rem;
    border: 1px solid #d0d7de;
    text-align: start;
    vertical-align: top;
  }
  del {
    background: #ffd7d5;
    text-decoration: none;
  }
  ins {
    background: #bef5cb;
    text-decoration: none;
  }
  .screenshots {
    display: grid;
    grid-template-columns: repeat(3, 1fr);
    gap: 1rem;
  }
  figure {
    margin: 0;
  }
  figure:focus {
    grid-column: 1 / -1;
    outline: none;
  }
  img {
    width: 100%;
    border: 1px solid #d0d7de;
    cursor: zoom-in;
  }
</style>`;
