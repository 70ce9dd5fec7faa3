import { html } from 'lit';
import { Stethoscope } from 'lucide';
import { WORN_RECORDING_DEMO } from '../../../src/app/demos/worn-recording';
import type { Editor } from '../../../src/app/editor';
import { RESTORE_PANEL, Restoring } from '../../../src/app/restore/restoring';
import type { Feature } from '../../feature';
import './restore-panel';

export default function restoreFeature(editor: Editor): Feature {
  const restoring = new Restoring(editor);
  return {
    id: RESTORE_PANEL,
    title: 'Restore',
    icon: Stethoscope,
    width: '330px',
    panel: () =>
      html`<burin-restore-panel .editor=${editor} .restoring=${restoring}></burin-restore-panel>`,
    demos: [WORN_RECORDING_DEMO],
  };
}
