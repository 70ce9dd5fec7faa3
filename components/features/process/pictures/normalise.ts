import { html } from 'lit';
import { binding, choicesOf, segments } from '../../../base/controls';
import { parameterControl } from '../parameter-controls';
import type { ProcessPicture } from '../picture';

const TARGETS = choicesOf({ loudness: 'To a loudness', peak: 'To a peak' });
const KEYS = { loudness: ['loudness', 'ceiling', 'gainOnly'], peak: ['peak'] };
const FIRST_SETTINGS = {
  loudness: { loudness: -16, peak: undefined },
  peak: { peak: -1, loudness: undefined },
};

/** A loudness and a peak rule each other out, so only the controls of one are on show. */
const picture: ProcessPicture = ({ editor, trial }) => {
  const target = trial.settings.value.peak === undefined ? 'loudness' : 'peak';
  const bound = binding<keyof typeof KEYS>(
    target,
    (chosen) => chosen !== target && trial.set(FIRST_SETTINGS[chosen]),
  );
  return html`<div style="margin: 6px 0">
      ${segments('Normalise', bound, TARGETS, 'What to aim at')}
    </div>
    ${KEYS[target].map((key) => parameterControl(editor, trial, key, trial.definition.parameters[key]))}`;
};

export default picture;
