import { css } from 'lit';
import { FREQUENCY_RULER_WIDTH, LEGEND_WIDTH } from '../../src/view/rulers';

/** Set once, on the root element. */
export const theme = css`
  :host {
    --background: #14161b;
    --surface: #1c1f26;
    --raised: #292d37;
    --line: #333844;
    --text: #e3e6ec;
    --muted: #a3abb8;
    --accent: #f5a742;
    --selection: #8fd8ff;
    --danger: #ff8a80;
    --good: #7fd99a;
    --left-gutter: ${FREQUENCY_RULER_WIDTH}px;
    --right-gutter: ${LEGEND_WIDTH}px;
    color-scheme: dark;
    color: var(--text);
    background: var(--background);
    accent-color: var(--accent);
    font:
      13px/1.4 system-ui,
      sans-serif;
    font-variant-numeric: tabular-nums;
    scrollbar-color: var(--line) transparent;
  }
`;

/** The look of the controls in `controls.ts`, and of plain buttons and headings. */
export const controlStyles = css`
  * {
    box-sizing: border-box;
  }
  [hidden] {
    display: none !important;
  }
  :focus-visible {
    outline: 2px solid var(--selection);
    outline-offset: -1px;
  }
  button,
  select,
  input[type='text'] {
    min-width: 0;
    height: 28px;
    padding: 0 8px;
    border: 1px solid var(--line);
    border-radius: 5px;
    background: var(--raised);
    color: inherit;
    font: inherit;
  }
  input[type='text'] {
    width: 100%;
    background: var(--background);
  }
  button {
    display: inline-flex;
    flex: none;
    align-items: center;
    justify-content: center;
    gap: 6px;
    white-space: nowrap;
    cursor: pointer;
  }
  button:hover:enabled {
    filter: brightness(1.25);
  }
  :disabled {
    opacity: 0.45;
    cursor: default;
  }
  button.icon {
    width: 30px;
    padding: 0;
    border-color: transparent;
    background: transparent;
  }
  button.icon:hover:enabled {
    background: var(--raised);
  }
  button.primary {
    border-color: var(--accent);
    background: var(--accent);
    color: #1a1205;
    font-weight: 600;
  }
  button[aria-pressed='true'],
  button.icon[aria-pressed='true'] {
    border-color: #f5a74266;
    background: #3a2f1e;
    color: var(--accent);
  }
  svg {
    flex: none;
    width: 16px;
    height: 16px;
  }
  input[type='range'] {
    width: 100%;
    min-width: 0;
    height: 24px;
    margin: 0;
  }
  input[type='checkbox'] {
    width: 15px;
    height: 15px;
    margin: 0;
  }
  h2 {
    margin: 18px 0 6px;
    color: var(--muted);
    font-size: 11px;
    font-weight: 600;
    letter-spacing: 0.06em;
    text-transform: uppercase;
  }
  h2.name {
    margin: 0;
    color: inherit;
    font-size: 15px;
    letter-spacing: 0;
    text-transform: none;
  }
  p {
    margin: 8px 0;
  }
  .muted {
    color: var(--muted);
  }
  /* A label, its control and perhaps its value, on one line. */
  .field {
    display: grid;
    grid-template-columns: var(--label-width, 78px) minmax(0, 1fr);
    align-items: center;
    gap: 0 8px;
    min-height: 32px;
  }
  .field:has(output) {
    grid-template-columns: var(--label-width, 78px) minmax(0, 1fr) var(--value-width, 56px);
  }
  .field output {
    text-align: right;
    white-space: nowrap;
  }
  .toggle {
    display: flex;
    align-items: center;
    gap: 8px;
    min-height: 28px;
  }
  /* Buttons that share a line, and wrap. */
  .row {
    display: flex;
    flex-wrap: wrap;
    align-items: center;
    gap: 6px;
    margin: 6px 0;
  }
  .row > button:not(.icon) {
    flex: 1 0 auto;
    padding: 0 6px;
  }
  .segments {
    display: flex;
    gap: 2px;
  }
  .segments > button {
    flex: 1 1 auto;
  }
  .clipped {
    overflow: hidden;
    text-overflow: ellipsis;
    white-space: nowrap;
  }
`;

/** A picture between its two gutters, with `.picture` for the part that the tools work on. */
export const stageStyles = css`
  :host {
    display: grid;
    grid-template: minmax(0, 1fr) / var(--left-gutter) minmax(0, 1fr) var(--right-gutter);
  }
  .picture {
    position: relative;
    overflow: hidden;
    cursor: crosshair;
    touch-action: none;
  }
  .picture[data-tool='hand'] {
    cursor: grab;
  }
  .picture > :not(.brush) {
    position: absolute;
    inset: 0;
  }
`;
