// Labelled controls, as templates. Their look is in `controlStyles`.
import type { Signal } from '@preact/signals-core';
import { html, nothing, type TemplateResult } from 'lit';
import { guard } from 'lit/directives/guard.js';
import { live } from 'lit/directives/live.js';
import { createElement, type IconNode } from 'lucide';
import type { Command } from '../../src/app/commands';
import { tooltipOf } from './keys';

/** A signal, or anything else with a value that can be read and set. */
export type Binding<Value> = Pick<Signal<Value>, 'value'>;

export function binding<Value>(current: Value, set: (value: Value) => void): Binding<Value> {
  return {
    get value() {
      return current;
    },
    set value(value) {
      set(value);
    },
  };
}

export function icon(node: IconNode): unknown {
  return guard([node], () => createElement(node, { 'aria-hidden': 'true' }));
}

export interface ButtonOptions {
  readonly icon?: IconNode;
  /** The command's label by default. With an icon and no text, the button is only the icon. */
  readonly text?: string;
  readonly pressed?: boolean;
  readonly primary?: boolean;
}

export function button(command: Command, options: ButtonOptions = {}): TemplateResult {
  const isIconOnly = options.icon && !options.text;
  return html`<button
    type="button"
    class=${isIconOnly ? 'icon' : options.primary ? 'primary' : ''}
    title=${tooltipOf(command)}
    aria-label=${isIconOnly ? command.label : nothing}
    aria-pressed=${options.pressed ?? nothing}
    ?disabled=${command.isEnabled?.() === false}
    @click=${() => command.run()}
  >
    ${options.icon && icon(options.icon)}${isIconOnly ? nothing : (options.text ?? command.label)}
  </button>`;
}

export interface SliderOptions {
  readonly min: number;
  readonly max: number;
  readonly step?: number;
  readonly tooltip: string;
  /** The value with its unit. */
  format(value: number): string;
}

export function slider(
  label: string,
  bound: Binding<number>,
  options: SliderOptions,
): TemplateResult {
  const { min, max, step = 1, tooltip } = options;
  const shown = options.format(bound.value).replace('-', '−');
  return html`<div class="field" title=${tooltip}>
    <span>${label}</span>
    <input
      type="range"
      aria-label=${label}
      aria-valuetext=${shown}
      min=${min}
      max=${max}
      step=${step}
      .value=${live(String(bound.value))}
      @input=${(event: Event) => (bound.value = (event.target as HTMLInputElement).valueAsNumber)}
    />
    <output aria-hidden="true">${shown}</output>
  </div>`;
}

export type Choices<Value> = readonly (readonly [value: Value, label: string])[];

export function choicesOf<Value extends string>(
  labels: Readonly<Record<Value, string>>,
): Choices<Value> {
  return Object.entries(labels) as [Value, string][];
}

export function dropdown<Value>(
  label: string,
  bound: Binding<Value>,
  choices: Choices<Value>,
  tooltip: string,
): TemplateResult {
  const choose = (event: Event): void => {
    bound.value = choices[(event.target as HTMLSelectElement).selectedIndex][0];
  };
  return html`<label class="field" title=${tooltip}>
    <span>${label}</span>
    <select aria-label=${label} @change=${choose}>
      ${choices.map(
        ([value, text]) => html`<option .selected=${live(value === bound.value)}>${text}</option>`,
      )}
    </select>
  </label>`;
}

/** A row of buttons of which one is pressed. */
export function segments<Value>(
  label: string,
  bound: Binding<Value>,
  choices: Choices<Value>,
  tooltip: string = label,
): TemplateResult {
  return html`<div class="segments" role="group" aria-label=${label}>
    ${choices.map(([value, text]) =>
      button(
        { label: tooltip, run: () => (bound.value = value) },
        { text, pressed: value === bound.value },
      ),
    )}
  </div>`;
}

export function toggle(label: string, bound: Binding<boolean>, tooltip: string): TemplateResult {
  return html`<label class="toggle" title=${tooltip}>
    <input
      type="checkbox"
      aria-label=${label}
      .checked=${live(bound.value)}
      @change=${(event: Event) => (bound.value = (event.target as HTMLInputElement).checked)}
    />
    ${label}
  </label>`;
}
