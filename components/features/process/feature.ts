import { html } from 'lit';
import { Sparkles } from 'lucide';
import type { Editor } from '../../../src/app/editor';
import { PROCESS_PANEL } from '../../../src/app/processes/processing';
import type { Feature } from '../../feature';
import { drawMoveMarks } from './marks';
import './process-list';
import './process-panel';

export default function processFeature(editor: Editor): Feature {
  const { trial } = editor.processing;
  return {
    id: PROCESS_PANEL,
    title: 'Process',
    icon: Sparkles,
    panel: () =>
      trial.value
        ? html`<burin-process-panel .editor=${editor} .trial=${trial.value}></burin-process-panel>`
        : html`<burin-process-list .editor=${editor}></burin-process-list>`,
    drawMarks(context, surface) {
      const outcome = editor.panel.value === PROCESS_PANEL && trial.value?.outcome.value;
      if (outcome) drawMoveMarks(context, surface, outcome);
    },
  };
}
