import { css, html, type TemplateResult } from 'lit';
import { customElement, query, state } from 'lit/decorators.js';
import type { Command } from '../src/app/commands';
import { clamp } from '../src/core/numbers';
import { PROCESSES } from '../src/processes/registry';
import { EditorElement } from './base/editor-element';
import { keyLabel } from './base/keys';
import { menuStyles } from './base/menu-styles';
import { featuresOf } from './feature';
import { runInSight } from './key-rule';

const MARGIN = 6;

/** What a right click on the picture offers: all that applies to the selection. */
@customElement('burin-selection-menu')
export class SelectionMenu extends EditorElement {
  static override styles = [
    EditorElement.styles,
    menuStyles,
    css`
      :host {
        position: absolute;
      }
      dialog {
        margin: 0;
        padding: 0;
        border: 1px solid var(--line);
        border-radius: 7px;
        background: var(--surface);
        box-shadow: 0 6px 24px #000b;
        color: inherit;
      }
      dialog::backdrop {
        background: none;
      }
      [role='menu'] {
        display: flex;
      }
      [role='group'] {
        padding: 5px;
      }
      [role='group'] + [role='group'] {
        border-left: 1px solid var(--line);
      }
    `,
  ];

  @query('dialog') private dialog!: HTMLDialogElement;
  @state() private columns: readonly (readonly Command[])[] = [];

  async openAt({ clientX, clientY }: MouseEvent): Promise<void> {
    this.columns = this.offers().filter((column) => column.length > 0);
    await this.updateComplete;
    const { dialog } = this;
    dialog.showModal();
    dialog.style.left = `${clamp(clientX, MARGIN, innerWidth - dialog.offsetWidth - MARGIN)}px`;
    dialog.style.top = `${clamp(clientY, MARGIN, innerHeight - dialog.offsetHeight - MARGIN)}px`;
  }

  override render(): TemplateResult {
    const closeIfOutside = (event: Event): void => {
      if (event.target === this.dialog) this.dialog.close();
    };
    return html`<dialog
      aria-label="For the selection"
      @pointerdown=${closeIfOutside}
      @contextmenu=${(event: Event) => event.preventDefault()}
      @keydown=${this.onKeyDown}
    >
      <div role="menu">
        ${this.columns.map((column) => html`<div role="group">${column.map((command) => this.item(command))}</div>`)}
      </div>
    </dialog>`;
  }

  private offers(): Command[][] {
    const { commands, selecting, processing, picture } = this.editor;
    const { heal, erase, cut, trim, copy, paste, invert, all, none } = commands.selection;
    const added = featuresOf(this.editor).flatMap((feature) => feature.commands ?? []);
    const isSelected = selecting.bounds.value !== undefined;
    const direct = [
      ...added.filter(({ changesSelected }) => changesSelected),
      ...[
        heal,
        erase,
        cut,
        trim,
        copy,
        paste,
        commands.playback.hear,
        commands.view.selection,
        invert,
      ],
      isSelected ? none : all,
    ];
    const processes = PROCESSES.filter(
      ({ scope }) => scope === 'sound' && picture.value === 'spectrogram',
    );
    return [
      direct.filter(({ isEnabled }) => isEnabled?.() !== false),
      processes.map((one) => ({ label: `${one.title}…`, run: () => processing.open(one) })),
    ];
  }

  private item(command: Command): TemplateResult {
    const choose = (): void => {
      this.dialog.close();
      runInSight(this.editor, command);
    };
    const focus = (event: Event): void => (event.currentTarget as HTMLElement).focus();
    return html`<button class="item" role="menuitem" @click=${choose} @pointermove=${focus}>
      <span>${command.label}</span><kbd>${keyLabel(command.keys?.[0] ?? '')}</kbd>
    </button>`;
  }

  private onKeyDown(event: KeyboardEvent): void {
    const step = { ArrowUp: -1, ArrowDown: 1 }[event.key];
    if (!step) return;
    event.preventDefault();
    const items = [...this.dialog.querySelectorAll('button')];
    items.at((items.indexOf(event.target as HTMLButtonElement) + step) % items.length)?.focus();
  }
}
