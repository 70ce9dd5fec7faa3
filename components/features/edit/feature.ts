import { html } from 'lit';
import { SquareDashedMousePointer } from 'lucide';
import type { Editor } from '../../../src/app/editor';
import type { Feature } from '../../feature';
import './operation-controls';
import './selection-controls';

export default function editFeature(editor: Editor): Feature {
  return {
    id: 'edit',
    title: 'Edit',
    icon: SquareDashedMousePointer,
    panel: () => html`
      <burin-selection-controls .editor=${editor}></burin-selection-controls>
      <burin-operation-controls .editor=${editor}></burin-operation-controls>
    `,
  };
}
