import { css } from 'lit';

/** Rows of commands, each with its key. */
export const menuStyles = css`
  .item {
    display: flex;
    justify-content: space-between;
    gap: 24px;
    width: 100%;
    height: 28px;
    align-items: center;
    padding: 0 10px;
    border: 0;
    border-radius: 4px;
    background: none;
    white-space: nowrap;
    cursor: pointer;
  }
  .item:is(:focus, [aria-selected='true']) {
    outline: 0;
    background: #3a2f1e;
  }
  .item[aria-disabled='true'] > :first-child {
    color: var(--muted);
    font-style: italic;
  }
  kbd {
    flex: none;
    color: var(--muted);
    font: inherit;
  }
`;
