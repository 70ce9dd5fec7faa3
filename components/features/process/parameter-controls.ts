// A control for each kind of parameter.
import { html, nothing, type TemplateResult } from 'lit';
import { X } from 'lucide';
import type { Editor } from '../../../src/app/editor';
import type { Trial } from '../../../src/app/processes/trial';
import { clamp } from '../../../src/core/numbers';
import { sentenceOf } from '../../../src/core/words';
import type { NumberParameter, Parameter } from '../../../src/flow/parameters';
import { formatSetting, parseSetting, withUnit } from '../../../src/flow/settings';
import { binding, button, choicesOf, dropdown, toggle } from '../../base/controls';
import '../../base/text-field';

const SLIDER_STEPS = 200;

function shown(parameter: Parameter, value: unknown, sampleRate: number): string {
  if (value === undefined) return '';
  if (parameter.type === 'number') return withUnit(Number(value), parameter);
  const text = formatSetting(parameter, value, sampleRate);
  return parameter.type === 'text' ? text : `${text} s`;
}

/** An empty box means the default, or that the setting is absent. */
function typed(trial: Trial, key: string, parameter: Parameter): TemplateResult {
  const { sampleRate } = trial.shape;
  const commit = (text: string): void =>
    trial.set({
      [key]: text.trim() === '' ? undefined : parseSetting(parameter, text, sampleRate),
    });
  return html`<burin-text-field
    label=${parameter.label}
    tooltip=${sentenceOf(parameter.help)}
    placeholder=${'required' in parameter ? '' : 'unset' in parameter ? (parameter.unset ?? '') : 'off'}
    .value=${shown(parameter, trial.settings.value[key], sampleRate)}
    .commit=${commit}
  ></burin-text-field>`;
}

function numberSlider(trial: Trial, key: string, parameter: NumberParameter): TemplateResult {
  const {
    least,
    most,
    logarithmic,
    whole,
    label,
    step = whole ? 1 : (most - least) / SLIDER_STEPS,
  } = parameter;
  const value = trial.settings.value[key] as number | undefined;
  const place = (of: number): number =>
    logarithmic ? (SLIDER_STEPS * Math.log(of / least)) / Math.log(most / least) : of;
  const onInput = (event: Event): void => {
    const at = (event.target as HTMLInputElement).valueAsNumber;
    const exact = logarithmic
      ? Number((least * (most / least) ** (at / SLIDER_STEPS)).toPrecision(3))
      : at;
    trial.set({ [key]: clamp(whole ? Math.round(exact) : exact, least, most) });
  };
  return html`<input
    type="range"
    class=${value === undefined ? 'unset' : ''}
    aria-label="${label} slider"
    aria-valuetext=${value === undefined ? (parameter.unset ?? 'off') : withUnit(value, parameter)}
    title=${sentenceOf(parameter.help)}
    min=${place(least)}
    max=${place(most)}
    step=${logarithmic ? 1 : step}
    .value=${String(place(value ?? least))}
    @input=${onInput}
  />`;
}

function fileChooser(
  { processing }: Editor,
  trial: Trial,
  key: string,
  { label, help }: Parameter,
): TemplateResult {
  const name = trial.settings.value[key] as string | undefined;
  const choose = { label: sentenceOf(help), run: () => processing.chooseFile(trial, key) };
  const forget = { label: `Do without ${name}`, run: () => trial.set({ [key]: undefined }) };
  return html`<div class="field">
    <span>${label}</span>
    <div class="segments file">
      ${button(choose, { text: name ?? 'Choose…' })}
      ${name === undefined ? nothing : button(forget, { icon: X })}
    </div>
  </div>`;
}

export function parameterControl(
  editor: Editor,
  trial: Trial,
  key: string,
  parameter: Parameter,
): TemplateResult {
  const { label, help } = parameter;
  const bound = binding(trial.settings.value[key], (value) => trial.set({ [key]: value }));
  switch (parameter.type) {
    case 'switch':
      return toggle(
        label,
        binding(bound.value === true, (isOn) => (bound.value = isOn)),
        sentenceOf(help),
      );
    case 'choice':
      return dropdown<unknown>(label, bound, choicesOf(parameter.choices), sentenceOf(help));
    case 'file':
      return fileChooser(editor, trial, key, parameter);
    case 'number':
      return html`${typed(trial, key, parameter)}${numberSlider(trial, key, parameter)}`;
    default:
      return typed(trial, key, parameter);
  }
}
