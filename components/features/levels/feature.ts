import { html } from 'lit';
import { Gauge } from 'lucide';
import type { Editor } from '../../../src/app/editor';
import { LEVELS_PANEL, Measuring } from '../../../src/app/levels/measuring';
import type { Feature } from '../../feature';
import './levels-panel';

export default function levelsFeature(editor: Editor): Feature {
  const measuring = new Measuring(editor);
  return {
    id: LEVELS_PANEL,
    title: 'Levels',
    icon: Gauge,
    panel: () =>
      html`<burin-levels-panel .editor=${editor} .measuring=${measuring}></burin-levels-panel>`,
  };
}
