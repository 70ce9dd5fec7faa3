import { html } from 'lit';
import { Split } from 'lucide';
import type { Editor } from '../../../src/app/editor';
import { SCENE_DEMO } from '../../../src/app/separate/demo';
import { Separating } from '../../../src/app/separate/separating';
import type { Feature } from '../../feature';
import './separate-panel';

export default function separateFeature(editor: Editor): Feature {
  const separating = new Separating(editor);
  return {
    id: 'separate',
    title: 'Separate',
    icon: Split,
    demos: [SCENE_DEMO],
    panel: () =>
      html`<burin-separate-panel
        .editor=${editor}
        .separating=${separating}
      ></burin-separate-panel>`,
  };
}
