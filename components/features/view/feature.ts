import { html } from 'lit';
import { Eye } from 'lucide';
import type { Editor } from '../../../src/app/editor';
import type { Feature } from '../../feature';
import './view-panel';

export default function viewFeature(editor: Editor): Feature {
  return {
    id: 'view',
    title: 'View',
    icon: Eye,
    panel: () => html`<burin-view-panel .editor=${editor}></burin-view-panel>`,
  };
}
