import { html } from 'lit';
import { History } from 'lucide';
import type { Editor } from '../../../src/app/editor';
import { chainCommand } from '../../../src/app/processes/chaining';
import type { Feature } from '../../feature';
import './history-panel';

export default function historyFeature(editor: Editor): Feature {
  return {
    id: 'history',
    title: 'History',
    icon: History,
    panel: () => html`<burin-history-panel .editor=${editor}></burin-history-panel>`,
    commands: [chainCommand(editor)],
  };
}
