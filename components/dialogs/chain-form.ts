import { css, html, nothing, type TemplateResult } from 'lit';
import { customElement } from 'lit/decorators.js';
import { live } from 'lit/directives/live.js';
import { chainingOf, type Chaining } from '../../src/app/processes/chaining';
import { CONTAINERS, FILE_TYPES, type Container } from '../../src/audio/file-types';
import { counted } from '../../src/core/words';
import { button, dropdown, type Choices } from '../base/controls';
import { EditorElement } from '../base/editor-element';

const FILE_TYPE_CHOICES: Choices<Container | undefined> = [
  [undefined, 'FLAC if they were, or else WAV'],
  ...CONTAINERS.map((one) => [one, FILE_TYPES[one].name] as const),
];
const EXAMPLE = ['filter --high-pass 80', 'fade --out 2', 'normalise --loudness -16'].join('\n');

/** A chain's text, the ways to run it, and the report on each file. */
@customElement('burin-chain-form')
export class ChainForm extends EditorElement {
  static override styles = [
    EditorElement.styles,
    css`
      :host {
        --label-width: fit-content(60%);
        width: 600px;
        max-width: 100%;
      }
      textarea {
        display: block;
        width: 100%;
        padding: 8px;
        border: 1px solid var(--line);
        border-radius: 5px;
        background: var(--background);
        color: inherit;
        font:
          12px/1.5 ui-monospace,
          monospace;
        resize: vertical;
      }
      p {
        overflow-wrap: anywhere;
      }
      progress {
        flex: 4;
      }
      ul {
        max-height: 30vh;
        margin: 0;
        padding: 0;
        overflow: auto;
        list-style: none;
      }
      .failed {
        color: var(--danger);
      }
    `,
  ];

  override firstUpdated(): void {
    this.renderRoot.querySelector('textarea')?.focus();
  }

  override render(): TemplateResult {
    const chaining = chainingOf(this.editor);
    const { text, lines, failure } = chaining;
    const take = {
      label: 'Replace the text with the steps in History',
      run: () => chaining.takeHistory(),
    };
    const open = { label: 'Open a chain that was saved', run: () => chaining.open() };
    const save = {
      label: 'Save the chain as a text file',
      run: () => chaining.save(),
      isEnabled: () => text.value !== '',
    };
    const isWrong = typeof lines.value === 'string';
    return html`
      <p class="muted">
        One process and its options a line, as on the command line. Each step measures anew for each
        file.
      </p>
      <textarea
        aria-label="Steps"
        rows="8"
        wrap="off"
        spellcheck="false"
        placeholder=${EXAMPLE}
        .value=${live(text.value)}
        @input=${(event: Event) => (text.value = (event.target as HTMLTextAreaElement).value)}
      ></textarea>
      <p role="status" class=${isWrong && text.value ? 'failed' : 'muted'}>
        ${isWrong ? lines.value : `${counted(lines.value.length, 'step')}.`}
      </p>
      ${failure.value ? html`<p role="alert" class="failed">${failure.value}</p>` : nothing}
      <div class="row">
        ${button(take, { text: 'Take from History' })} ${button(open, { text: 'Open…' })}
        ${button(save, { text: 'Save the chain' })}
      </div>
      ${chaining.fileNames.value.map((name) => this.namedFile(chaining, name))}
      ${dropdown('Write files as', chaining.container, FILE_TYPE_CHOICES, 'Tags are kept, and a lossy file gets its usual bit rate')}
      ${this.actions(chaining)} ${this.report(chaining)}
    `;
  }

  private namedFile(chaining: Chaining, name: string): TemplateResult {
    const isChosen = chaining.named.value.has(name);
    const choose = {
      label: 'A page can read only the files that you choose',
      run: () => chaining.chooseNamed(name),
    };
    return html`<div class="field">
      <span>The chain reads ${name}</span
      >${button(choose, { text: isChosen ? 'Choose another…' : 'Choose it…', pressed: !isChosen })}
    </div>`;
  }

  private actions(chaining: Chaining): TemplateResult {
    const task = chaining.running.task.value;
    if (task) {
      return html`<div class="row">
        <progress aria-label=${task.label} value=${task.progress.value ?? 0}></progress>
        ${button({ label: 'Cancel', run: task.cancel })}
      </div>`;
    }
    const isEnabled = (): boolean => chaining.ready !== undefined;
    const here = {
      label: 'Add the steps to the open recording’s history',
      run: () => chaining.applyHere(),
      isEnabled,
    };
    const others = {
      label: 'Choose files, and download each result',
      run: () => chaining.runOnFiles(),
      isEnabled,
    };
    return html`<div class="row">
      ${button(here, { text: 'Run on this recording' })}
      ${button(others, { text: 'Run on files…', primary: true })}
    </div>`;
  }

  private report(chaining: Chaining): TemplateResult | undefined {
    const outcomes = chaining.outcomes.value;
    if (outcomes.length === 0) return undefined;
    const failures = outcomes.filter(({ status }) => status === 'failed').length;
    return html`<h2>
        ${outcomes.length - failures} done${failures > 0 ? `, ${failures} failed` : ''}
      </h2>
      <ul tabindex="0" aria-label="Report">
        ${outcomes.map(
          ({ name, status, words }) =>
            html`<li>
              <p class=${status}><b>${name}</b>: ${words}</p>
            </li>`,
        )}
      </ul>
      <div class="row">
        ${button({ label: 'Save the report', run: () => chaining.saveReport() })}
      </div>`;
  }
}
