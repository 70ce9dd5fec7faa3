import { css, html, nothing, type TemplateResult } from 'lit';
import { customElement, query, state } from 'lit/decorators.js';
import type { Command } from '../../src/app/commands';
import { matching } from '../../src/app/search';
import { PROCESSES } from '../../src/processes/registry';
import { EditorElement } from '../base/editor-element';
import { keyLabel } from '../base/keys';
import { menuStyles } from '../base/menu-styles';
import { featuresOf } from '../feature';
import { runInSight } from '../key-rule';

interface Entry extends Command {
  readonly about?: string;
  /** The panel that it belongs to, which is opened first. */
  readonly panel?: string;
}

/** Finds any process, panel or command by its words. */
@customElement('burin-command-search')
export class CommandSearch extends EditorElement {
  static override styles = [
    EditorElement.styles,
    menuStyles,
    css`
      :host {
        width: 560px;
      }
      input[type='text'] {
        height: 34px;
      }
      [role='listbox'] {
        height: min(336px, 55vh);
        margin-top: 8px;
        overflow: hidden auto;
      }
      .muted {
        margin-left: 10px;
      }
    `,
  ];

  @query('input') private input?: HTMLInputElement;
  @state() private words = '';
  @state() private chosen = 0;

  override firstUpdated(): void {
    this.input?.focus();
  }

  override updated(): void {
    this.renderRoot.querySelector('[aria-selected=true]')?.scrollIntoView({ block: 'nearest' });
  }

  override render(): TemplateResult {
    const found = matching(this.entries(), this.words);
    const onInput = (): void => {
      [this.words, this.chosen] = [this.input?.value ?? '', 0];
    };
    return html`<input
        type="text"
        role="combobox"
        aria-label="Search"
        aria-expanded="true"
        aria-controls="found"
        aria-activedescendant=${found.length > 0 ? `entry-${this.chosen}` : nothing}
        placeholder="Such as noise, loudness or zoom"
        autocomplete="off"
        spellcheck="false"
        @input=${onInput}
        @keydown=${(event: KeyboardEvent) => this.onKeyDown(event, found)}
      />
      <div role="listbox" id="found" aria-label="Commands">
        ${found.map((entry, index) => this.row(entry, index))}
      </div>
      ${found.length === 0 ? html`<p role="status">Nothing goes by those words.</p>` : nothing}`;
  }

  private entries(): Entry[] {
    const { editor } = this;
    const features = featuresOf(editor);
    const { search } = editor.commands.file;
    return [
      ...PROCESSES.map((one) => ({
        label: one.title,
        about: one.help,
        run: () => editor.processing.open(one),
      })),
      ...features.map(({ id, title }) => ({
        label: `${title} panel`,
        run: () => editor.showPanel(id),
      })),
      ...features.flatMap(({ id, title, commands = [] }) =>
        commands.map((one) => ({ ...one, about: title, panel: id })),
      ),
      ...Object.values(editor.commands).flatMap((group) =>
        Object.values<Command>(group).filter((one) => one !== search),
      ),
    ];
  }

  private row(entry: Entry, index: number): TemplateResult {
    return html`<div
      class="item"
      role="option"
      id="entry-${index}"
      aria-selected=${index === this.chosen}
      aria-disabled=${!entry.panel && entry.isEnabled?.() === false}
      @pointermove=${() => (this.chosen = index)}
      @click=${() => this.choose(entry)}
    >
      <span class="clipped">${entry.label}<span class="muted">${entry.about}</span></span>
      <kbd>${keyLabel(entry.keys?.[0] ?? '')}</kbd>
    </div>`;
  }

  private onKeyDown(event: KeyboardEvent, found: readonly Entry[]): void {
    const step = { ArrowUp: -1, ArrowDown: 1, Enter: 0 }[event.key];
    if (step === undefined || found.length === 0 || event.isComposing) return;
    event.preventDefault();
    if (step === 0) this.choose(found[this.chosen]);
    else this.chosen = (this.chosen + step + found.length) % found.length;
  }

  private choose(entry: Entry): void {
    const { editor } = this;
    editor.dialog.value = undefined;
    if (entry.panel) editor.showPanel(entry.panel);
    if (entry.isEnabled?.() !== false) runInSight(editor, entry);
    else editor.activity.notify('info', `“${entry.label}” has nothing to act on yet.`);
  }
}
