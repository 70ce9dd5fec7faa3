import { computed, effect } from '@preact/signals-core';
import { html } from 'lit';
import { Music } from 'lucide';
import type { Editor } from '../../../src/app/editor';
import { noteCommands } from '../../../src/app/notes/commands';
import { WRONG_NOTE_DEMO } from '../../../src/app/notes/wrong-note';
import type { Feature } from '../../feature';
import './notes-panel';
import './notes-stage';
import { noteToolOptions } from './tool-options';

export default function notesFeature(editor: Editor): Feature {
  // The History tab has no picture of its own, so it leaves the roll where it is.
  effect(() => {
    const panel = editor.panel.value;
    if (panel !== 'history') editor.picture.value = panel === 'notes' ? 'roll' : 'spectrogram';
  });
  const isShown = computed(() => editor.picture.value === 'roll');
  const commands = noteCommands(editor, isShown);
  return {
    id: 'notes',
    title: 'Notes',
    icon: Music,
    panel: () =>
      html`<burin-notes-panel .editor=${editor} .commands=${commands}></burin-notes-panel>`,
    stage: () =>
      isShown.value ? html`<burin-notes-stage .editor=${editor}></burin-notes-stage>` : undefined,
    toolOptions: () => (isShown.value ? noteToolOptions(editor, commands) : undefined),
    commands: Object.values(commands),
    demos: [WRONG_NOTE_DEMO],
  };
}
