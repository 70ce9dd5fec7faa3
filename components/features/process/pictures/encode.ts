import { html } from 'lit';
import { pickFile } from '../../../../src/app/download';
import { checkJsonSize } from '../../../../src/core/json';
import {
  ARRAY_FILE,
  parseArray,
  type MicrophoneArray,
} from '../../../../src/spatial/array/description';
import { arrayOf, PRESET_NAMES, type PresetName } from '../../../../src/spatial/array/presets';
import { binding, button, dropdown } from '../../../base/controls';
import type { ProcessPicture } from '../picture';

/** The array: a preset, or one that a JSON file describes. */
const picture: ProcessPicture = ({ editor, trial }) => {
  const current = trial.settings.value.array as PresetName | MicrophoneArray;
  const choices = [...new Set([...PRESET_NAMES, current])].map(
    (one) => [one, arrayOf(one).name ?? 'From a file'] as const,
  );
  async function open(): Promise<void> {
    const file = await pickFile();
    if (!file) return;
    await editor.activity.run(`Open ${file.name}`, async () => {
      checkJsonSize(file.size, ARRAY_FILE);
      trial.set({
        array: { name: file.name, ...parseArray(new Uint8Array(await file.arrayBuffer())) },
      });
    });
  }
  return html`<div style="--label-width: 44px">
      ${dropdown(
        'Array',
        binding(current, (array) => trial.set({ array })),
        choices,
        'The microphones that made the recording',
      )}
    </div>
    <div class="row">
      ${button({ label: 'Open the JSON description of another array', run: open }, { text: 'Another array…' })}
    </div>
    ${current === 'tetrahedral' ? html`<p class="muted">Channels: front left up, front right down, back left down, back right up.</p>` : undefined}`;
};

export default picture;
