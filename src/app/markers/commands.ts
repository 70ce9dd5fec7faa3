import type { Command } from '../commands';
import type { Editor } from '../editor';
import { markingOf } from './marking';

export type MarkerCommands = Readonly<Record<'add' | 'name' | 'previous' | 'next', Command>>;

export function markerCommands(editor: Editor): MarkerCommands {
  const marking = markingOf(editor);
  const hasAny = (): boolean => editor.document.markers.length > 0;
  return {
    add: {
      label: 'Mark the playhead, or the selected time',
      keys: ['K'],
      run: () => marking.add(),
    },
    name: {
      label: 'Name the marker',
      keys: ['F2'],
      run: () => marking.startNaming(),
    },
    previous: {
      label: 'Previous marker',
      keys: [','],
      run: () => marking.step(-1),
      isEnabled: hasAny,
    },
    next: { label: 'Next marker', keys: ['.'], run: () => marking.step(1), isEnabled: hasAny },
  };
}
