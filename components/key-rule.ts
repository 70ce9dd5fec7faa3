// A key changes the sound only from the picture, and only where the change can be seen.
import type { Command } from '../src/app/commands';
import type { Editor } from '../src/app/editor';
import { commandFor } from './base/keys';
import { featuresOf } from './feature';

export function allCommands(editor: Editor): Command[] {
  const added = featuresOf(editor).flatMap(({ commands = [] }) => commands);
  return [
    ...added,
    ...Object.values(editor.commands).flatMap((group) => Object.values<Command>(group)),
  ];
}

/** Runs a command, unless it would change a selection that is out of sight. */
export function runInSight(editor: Editor, command: Command): void {
  const { activity, selecting, commands } = editor;
  if (!command.changesSelected || selecting.isOnScreen) return void command.run();
  const show = (): void => {
    activity.dismiss(notice);
    commands.view.selection.run();
  };
  const notice = activity.notify('info', 'The selection is off screen, so nothing was changed.', {
    label: 'Show it',
    run: show,
  });
}

export function dispatchKey(editor: Editor, event: KeyboardEvent, isOnPicture: boolean): void {
  const command = commandFor(event, allCommands(editor));
  if (!command) return;
  event.preventDefault();
  const changesSound = command.changesSelected ?? command === editor.commands.selection.paste;
  if (isOnPicture || !changesSound) return runInSight(editor, command);
  editor.activity.notify(
    'info',
    'That key changes the sound only from the picture. Press F6 to put the focus there.',
  );
}
