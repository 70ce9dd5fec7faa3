import type { Defect } from '../../restore/defect';
import type { Command } from '../commands';
import type { Editor } from '../editor';
import type { Hearing, Repairing } from './repairing';

type Name =
  'find' | 'like' | 'previous' | 'next' | 'accept' | 'reject' | Hearing | 'all' | 'selected';
export type RepairCommands = Readonly<Record<Name, Command>>;

/** Their keys work while the Repair panel is open. */
export function repairCommands(editor: Editor, repairing: Repairing): RepairCommands {
  function command(
    label: string,
    key: string,
    run: () => unknown,
    isPossible: () => boolean,
  ): Command {
    return {
      label,
      keys: [key],
      run,
      isEnabled: () => editor.panel.value === 'repair' && isPossible(),
    };
  }

  function onCurrent(label: string, key: string, run: (event: Defect) => unknown): Command {
    const current = (): Defect | undefined => repairing.review.current.value;
    const runOnCurrent = (): unknown => {
      const event = current();
      return event && run(event);
    };
    return command(label, key, runOnCurrent, () => current() !== undefined);
  }

  const step = (label: string, key: string, direction: 1 | -1): Command =>
    command(
      label,
      key,
      () => repairing.step(direction),
      () => repairing.review.listed.value.length > 0,
    );

  const decide = (label: string, key: string, isAccepted: boolean): Command =>
    onCurrent(label, key, (event) => {
      void repairing.tick([event], isAccepted);
      repairing.step(1);
    });

  const hear = (label: string, key: string, hearing: Hearing): Command =>
    onCurrent(label, key, (event) => repairing.hear(event, hearing));

  const repair = (label: string, key: string, events: () => readonly Defect[]): Command =>
    command(
      label,
      key,
      () => repairing.repair(events()),
      () => events().length > 0 && !repairing.isBusy.value && !repairing.review.isStale.value,
    );

  return {
    find: command(
      'Find clicks',
      'D',
      () => repairing.find(),
      () => !repairing.isBusy.value,
    ),
    like: command(
      'Find others like the selected click or pulse, or the current event',
      'Shift+F',
      () => repairing.findLike(),
      () =>
        !repairing.isBusy.value &&
        !!(editor.selecting.bounds.value ?? repairing.review.current.value),
    ),
    previous: step('Previous event', 'P', -1),
    next: step('Next event', 'N', 1),
    accept: decide('Accept, and go to the next', 'A', true),
    reject: decide('Reject, and go to the next', 'X', false),
    before: hear('Hear it before repair', '1', 'before'),
    after: hear('Hear it after repair', '2', 'after'),
    removed: hear('Hear what is removed', '3', 'removed'),
    all: repair('Repair all that are ticked', 'Shift+D', () => repairing.review.toRepair.value),
    selected: repair('Repair those in the selection', 'Shift+S', () => repairing.selected.value),
  };
}
