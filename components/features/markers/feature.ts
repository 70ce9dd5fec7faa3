import { html } from 'lit';
import { Flag } from 'lucide';
import type { Editor } from '../../../src/app/editor';
import { markerCommands } from '../../../src/app/markers/commands';
import { MARKERS_PANEL, markingOf } from '../../../src/app/markers/marking';
import { drawMarkerLines } from '../../../src/view/markers';
import type { Feature } from '../../feature';
import './markers-panel';

export default function markersFeature(editor: Editor): Feature {
  const commands = markerCommands(editor);
  const { shown, pending } = markingOf(editor);
  return {
    id: MARKERS_PANEL,
    title: 'Markers',
    icon: Flag,
    panel: () =>
      html`<burin-markers-panel .editor=${editor} .commands=${commands}></burin-markers-panel>`,
    drawMarks(context, { place, time, lanes }) {
      // Elsewhere, a line across the spectrogram could be taken for a click.
      if (place === 'spectrogram' && editor.panel.value !== MARKERS_PANEL && !pending.value) return;
      drawMarkerLines(
        context,
        time,
        shown.value,
        Math.max(...lanes.map(({ top, height }) => top + height)),
      );
    },
    commands: Object.values(commands),
  };
}
