// A person's own presets, which this browser keeps.
import { signal } from '@preact/signals-core';
import * as v from 'valibot';
import type { Settings } from '../../flow/parameters';
import type { Process } from '../../flow/process';
import { lastingSettings, settingsSchema } from '../../flow/settings';

const KEY = 'burin-presets';
const storedSchema = v.array(
  v.object({ process: v.string(), name: v.string(), settings: v.record(v.string(), v.unknown()) }),
);

export type OwnPreset = v.InferOutput<typeof storedSchema>[number];

function stored(): OwnPreset[] {
  try {
    return v.parse(storedSchema, JSON.parse(localStorage.getItem(KEY) ?? '[]'));
  } catch {
    return [];
  }
}

const presets = signal(stored());

export function ownPresets({ name, parameters }: Process): OwnPreset[] {
  const schema = v.partial(
    settingsSchema(parameters) as v.StrictObjectSchema<v.ObjectEntries, undefined>,
  );
  return presets.value.filter((preset) => preset.process === name && v.is(schema, preset.settings));
}

/** With no settings, it deletes the preset. */
export function keepPreset(
  { name: process, parameters }: Process,
  name: string,
  settings?: Settings,
): void {
  const others = stored().filter((preset) => preset.process !== process || preset.name !== name);
  const all = settings
    ? [...others, { process, name, settings: lastingSettings(parameters, settings) }]
    : others;
  localStorage.setItem(KEY, JSON.stringify(all));
  presets.value = all;
}
