import { html } from 'lit';
import type { Editor } from '../../../src/app/editor';
import type { Feature } from '../../feature';
import './operation-controls';
import './selection-controls';

export default function editFeature(editor: Editor): Feature {
  return {
    id: 'edit',
    title: 'Edit',
    panel: () => html`
      <burin-selection-controls .editor=${editor}></burin-selection-controls>
      <burin-operation-controls .editor=${editor}></burin-operation-controls>
    `,
  };
}
