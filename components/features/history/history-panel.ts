import {
  virtualize,
  virtualizerRef,
  type VirtualizerHostElement,
} from '@lit-labs/virtualizer/virtualize.js';
import { css, html, nothing, type TemplateResult } from 'lit';
import { customElement, query, state } from 'lit/decorators.js';
import { live } from 'lit/directives/live.js';
import { Pencil, Trash2 } from 'lucide';
import { describePlace } from '../../../src/app/operation-place';
import { chainCommand } from '../../../src/app/processes/chaining';
import type { Job } from '../../../src/core/job';
import { counted } from '../../../src/core/words';
import type { History } from '../../../src/edit/history';
import { describeOperation, type Operation } from '../../../src/edit/operation';
import type { ProjectEntry } from '../../../src/edit/project';
import { parseGainDb } from '../../../src/edit/region-operation';
import { button } from '../../base/controls';
import { EditorElement } from '../../base/editor-element';
import '../../base/text-field';

/** The operations in order. Each can be jumped to, switched off or deleted, and a gain or a process changed. */
@customElement('burin-history-panel')
export class HistoryPanel extends EditorElement {
  static override styles = [
    EditorElement.styles,
    css`
      :host {
        display: flex;
        flex: 1;
        flex-direction: column;
        min-height: 0;
        padding-top: 10px;
      }
      .list {
        flex: 1;
        min-height: 0 !important;
      }
      .entry {
        display: grid;
        grid-template-columns: 22px minmax(0, 1fr) auto;
        align-items: center;
        width: 100%;
        padding-left: 6px;
        border-radius: 5px;
      }
      .entry > :is(.jump, burin-text-field) {
        --label-width: 60px;
        grid-column: 2;
      }
      burin-text-field {
        padding: 0 4px 2px;
      }
      .jump {
        flex-direction: column;
        align-items: stretch;
        gap: 0;
        height: 38px;
        padding: 0 4px;
        border: 0;
        background: none;
        line-height: 1.25;
        text-align: left;
      }
      .jump .muted {
        font-size: 11px;
      }
      button.icon {
        width: 24px;
      }
      .current {
        background: var(--raised);
        box-shadow: inset 2px 0 var(--accent);
      }
      .silent .jump {
        color: var(--muted);
        font-style: italic;
      }
    `,
  ];

  @query('.list') private list?: VirtualizerHostElement;
  /** The entry whose gain is being typed. */
  @state() private opened?: Operation;
  private shownPosition = 0;

  override render(): TemplateResult {
    const { entries, position } = this.editor.document.history.value;
    const renderItem = (entry: ProjectEntry, index: number): TemplateResult =>
      this.entry(entry, index, position);
    const dropLater = {
      label: `Delete the ${counted(entries.length - position, 'later step')}`,
      run: () =>
        this.editor.document.revise('Delete the later steps', (history) => history.truncate()),
    };
    return html`
      <div class="entry ${position === 0 ? 'current' : ''}" data-holds-focus>
        <button class="jump" title="Go back to before any edit" @click=${() => this.jumpTo(0)}>
          Original recording
        </button>
      </div>
      ${entries.length === 0 ? html`<p class="muted">Each edit will be listed here.</p>` : nothing}
      <div class="list" role="list" aria-label="Operations">
        ${virtualize({ scroller: true, items: [...entries], renderItem })}
      </div>
      ${position < entries.length ? html`<div class="row">${button(dropLater)}</div>` : nothing}
      <div class="row">${button(chainCommand(this.editor), { text: 'Chain…' })}</div>
    `;
  }

  override updated(): void {
    const { position } = this.editor.document.history.peek();
    if (position === this.shownPosition || position === 0) return;
    this.shownPosition = position;
    const virtualizer = this.list?.[virtualizerRef];
    void virtualizer?.layoutComplete.then(
      () => virtualizer.element(position - 1)?.scrollIntoView({ block: 'nearest' }),
      () => {},
    );
  }

  private entry(
    { operation, enabled }: ProjectEntry,
    index: number,
    position: number,
  ): TemplateResult {
    const label = describeOperation(operation);
    const place = describePlace(
      operation,
      this.editor.document.history.value.stageBefore(index).shape,
    );
    const isCurrent = index + 1 === position;
    const look = `${isCurrent ? 'current' : ''} ${enabled && index < position ? '' : 'silent'}`;
    const flip = (): void =>
      this.revise(operation, `Switch ${enabled ? 'off' : 'on'} ${label}`, (history, at, job) =>
        history.update(at, { operation, enabled: !enabled }, job),
      );
    const isOpen = operation === this.opened;
    const open = {
      label: `Change ${label}`,
      run: () =>
        operation.kind === 'process'
          ? this.editor.processing.change(operation)
          : (this.opened = isOpen ? undefined : operation),
    };
    const remove = {
      label: `Delete ${label}`,
      run: () =>
        this.revise(operation, `Delete ${label}`, (history, at, job) => history.remove(at, job)),
    };
    const onKeyDown = (event: KeyboardEvent): void => {
      const isTyping = (event.target as Element).matches('burin-text-field');
      if (event.key !== 'Delete' || isTyping) return;
      event.preventDefault();
      if (!event.repeat) remove.run();
    };
    return html`<div class="entry ${look}" role="listitem" data-holds-focus @keydown=${onKeyDown}>
      <input
        type="checkbox"
        aria-label="Enable ${label}"
        title="On or off"
        .checked=${live(enabled)}
        @change=${flip}
      />
      <button
        class="jump"
        title="Go to just after this edit"
        aria-current=${isCurrent}
        @click=${() => this.jumpTo(index + 1)}
      >
        <span class="clipped">${label}</span><span class="muted clipped">${place}</span>
      </button>
      <div class="segments">
        ${['gain', 'process'].includes(operation.kind) ? button(open, { icon: Pencil, pressed: isOpen }) : nothing}
        ${button(remove, { icon: Trash2 })}
      </div>
      ${operation.kind === 'gain' && isOpen ? this.gainField(operation, enabled) : nothing}
    </div>`;
  }

  private gainField(operation: Operation & { kind: 'gain' }, enabled: boolean): TemplateResult {
    const commit = (text: string): void => {
      const changed = { ...operation, gainDb: parseGainDb(text) };
      this.revise(operation, describeOperation(changed), (history, at, job) =>
        history.update(at, { operation: changed, enabled }, job),
      );
    };
    return html`<burin-text-field
      label="Gain, dB"
      tooltip="Change this gain. Later edits are made again on top of it"
      .value=${String(operation.gainDb)}
      .commit=${commit}
    ></burin-text-field>`;
  }

  private jumpTo(position: number): void {
    void this.editor.document.revise('Jump in the history', (history) =>
      history.jumpTo(Math.min(position, history.entries.length)),
    );
  }

  /** The entry is looked up when its turn comes, as changes ahead in the queue may move it. */
  private revise(
    operation: Operation,
    label: string,
    change: (history: History, index: number, job: Job) => Promise<History>,
  ): void {
    const next = (history: History, job: Job): History | Promise<History> => {
      const index = history.entries.findIndex((entry) => entry.operation === operation);
      return index < 0 ? history : change(history, index, job);
    };
    void this.editor.document.revise(label, next).then(() => this.requestUpdate());
  }
}
