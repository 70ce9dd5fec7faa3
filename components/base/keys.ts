import type { Command } from '../../src/app/commands';

const IS_MAC = /Mac|iPhone|iPad/.test(navigator.platform);
const ARROWS = { Left: '←', Right: '→', Up: '↑', Down: '↓' } as const;

/** A key as it is printed on this keyboard. */
export function keyLabel(key: string): string {
  return key
    .replace('Mod', IS_MAC ? 'Cmd' : 'Ctrl')
    .replace(/Arrow(\w+)/, (_, direction: keyof typeof ARROWS) => ARROWS[direction]);
}

export function tooltipOf({ label, keys }: Command): string {
  return keys?.length ? `${label} (${keyLabel(keys[0])})` : label;
}

/** In the notation of `Command.keys`. A symbol says nothing of the Shift or AltGr that typed it. */
function keyOf(event: KeyboardEvent): string {
  const hasMod = (IS_MAC ? event.metaKey : event.ctrlKey) && !event.altKey;
  // On a layout without Latin letters, a shortcut goes by where its key lies.
  const isOtherScript = /^[^\p{Script=Latin}\P{L}]$/u.test(event.key) && /^Key/.test(event.code);
  const key = isOtherScript ? event.code.slice(3) : event.key;
  const name = key === ' ' ? 'Space' : key.length === 1 ? key.toUpperCase() : key;
  if (/^[^A-Z]$/.test(name)) return hasMod ? `Mod+${name}` : name;
  return [hasMod && 'Mod', event.altKey && 'Alt', event.shiftKey && 'Shift', name]
    .filter(Boolean)
    .join('+');
}

/** Whether the focused control has its own use for a key. */
function keepsKey(target: EventTarget, key: string): boolean {
  if (!(target instanceof HTMLElement)) return false;
  if (target.matches('input[type=text], textarea')) return !/^Mod\+[OSEK]$/.test(key);
  const moves = /Arrow|Home|End|Page/.test(key);
  if (target.matches('select')) return moves || key === 'Space' || key === 'Enter';
  if (target.matches('input[type=range], [role=slider]')) return moves;
  if (target.matches('[role=tab]') && moves) return true;
  // A row of a list holds the focus after a click, and Space must go on meaning play.
  if (target.closest('[data-holds-focus]') && target.matches('button')) return key === 'Enter';
  return target.matches('button, input, summary') && (key === 'Space' || key === 'Enter');
}

/** The first enabled command that has the event's key, unless the focused control or a dialog keeps it. */
export function commandFor(
  event: KeyboardEvent,
  commands: readonly Command[],
): Command | undefined {
  const key = keyOf(event);
  const path = event.composedPath();
  if (event.defaultPrevented || keepsKey(path[0], key)) return undefined;
  if (path.some((target) => target instanceof HTMLDialogElement && target.open)) return undefined;
  return commands.find(({ keys, isEnabled }) => keys?.includes(key) && isEnabled?.() !== false);
}
