import { html } from 'lit';
import { Disc3 } from 'lucide';
import type { Editor } from '../../../src/app/editor';
import { repairCommands } from '../../../src/app/repair/commands';
import { Repairing } from '../../../src/app/repair/repairing';
import type { Feature } from '../../feature';
import './detection-track';
import { drawEventMarks } from './marks';
import './repair-panel';

export default function repairFeature(editor: Editor): Feature {
  const repairing = new Repairing(editor);
  const commands = repairCommands(editor, repairing);
  const isOpen = (): boolean => editor.panel.value === 'repair';
  return {
    id: 'repair',
    title: 'Repair',
    icon: Disc3,
    panel: () =>
      html`<burin-repair-panel
        .editor=${editor}
        .repairing=${repairing}
        .commands=${commands}
      ></burin-repair-panel>`,
    track: () =>
      isOpen() && repairing.review.search.value
        ? html`<burin-detection-track
            .editor=${editor}
            .review=${repairing.review}
          ></burin-detection-track>`
        : undefined,
    drawMarks(context, surface) {
      if (isOpen()) drawEventMarks(context, surface, repairing.review);
    },
    commands: Object.values(commands),
  };
}
