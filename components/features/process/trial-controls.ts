// What every panel that tries a process shows of it.
import { css, html, type TemplateResult } from 'lit';
import type { Editor } from '../../../src/app/editor';
import type { Trial } from '../../../src/app/processes/trial';
import type { Monitor } from '../../../src/app/sound/comparison';
import { decisionOf } from '../../../src/edit/process-operation';
import { parameterControl } from './parameter-controls';
import type { ProcessPicture } from './picture';

/** `pictures/NAME.ts` is the picture of the process with that name. */
const pictures = import.meta.glob<ProcessPicture<unknown, unknown>>('./pictures/*.ts', {
  eager: true,
  import: 'default',
});

export const MONITOR_LABELS: Record<Monitor, string> = {
  edited: 'Preview',
  original: 'Bypass',
  removed: 'Removed',
};

/** For a panel with a `.body` that scrolls above a footer. */
export const trialStyles = css`
  :host {
    --label-width: 100px;
    display: flex;
    flex: 1;
    flex-direction: column;
    min-height: 0;
  }
  .body {
    /* It fills the height, so that Apply stays put while the findings change. */
    flex: 1;
    margin: 0 -8px;
    padding: 0 8px 8px;
    overflow: hidden auto;
    overflow-wrap: anywhere;
  }
  input[type='range'] {
    display: block;
    height: 18px;
    margin-bottom: 4px;
  }
  input.unset {
    accent-color: var(--muted);
    opacity: 0.5;
  }
  .file > button:first-child {
    display: block;
    overflow: hidden;
    text-overflow: ellipsis;
  }
  footer {
    padding-top: 8px;
    border-top: 1px solid var(--line);
  }
  .failed {
    color: var(--danger);
  }
`;

/** The process's picture, and a control for each setting. */
export function trialControls(editor: Editor, trial: Trial): TemplateResult {
  const { name, parameters } = trial.definition;
  const outcome = trial.outcome.value;
  const decision = outcome && decisionOf(outcome.operation, outcome.input.shape);
  const controls = Object.entries(parameters).filter(([, { hidden }]) => !hidden);
  return html`${pictures[`./pictures/${name}.ts`]?.({ editor, trial, decision })}
  ${controls.map(([key, parameter]) => parameterControl(editor, trial, key, parameter))}`;
}
