import { css, html, nothing, type TemplateResult } from 'lit';
import { customElement, state } from 'lit/decorators.js';
import { benchmark, type BenchmarkRow } from '../../src/app/benchmark';
import { button } from '../base/controls';
import { EditorElement } from '../base/editor-element';

/** Times the engine in use. Closing the dialog cancels it. */
@customElement('burin-benchmark-form')
export class BenchmarkForm extends EditorElement {
  static override styles = [
    EditorElement.styles,
    css`
      :host {
        width: 420px;
      }
      table,
      progress {
        width: 100%;
      }
      th {
        color: var(--muted);
        font-weight: normal;
      }
      th,
      td {
        text-align: right;
      }
    `,
  ];

  @state() private rows: BenchmarkRow[] = [];
  @state() private progress?: number;
  private running?: AbortController;

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.running?.abort();
  }

  override render(): TemplateResult {
    const { engine, workers } = this.editor;
    const gpu = engine.device.value && engine.gpu.value;
    const where = gpu
      ? `WebGPU (${gpu.description}${gpu.isSoftware ? ', in software on the CPU' : ''})`
      : `the CPU engine with ${workers.tiles.size} threads`;
    const run = {
      label: 'Run',
      run: () => this.run(),
      isEnabled: () => this.progress === undefined,
    };
    return html`
      <p>Drags λ and the bias on the picture as it stands, on ${where}.</p>
      ${this.rows.length > 0 ? this.table() : nothing}
      <progress
        aria-label="Benchmark"
        ?hidden=${this.progress === undefined}
        value=${this.progress ?? 0}
      ></progress>
      <div class="row">${button(run, { primary: true })}</div>
    `;
  }

  private table(): TemplateResult {
    return html`<table>
      <tr>
        <th>Control</th>
        <th>Frames a second</th>
        <th>Exact frames</th>
        <th>One step, exact</th>
      </tr>
      ${this.rows.map(
        ({ control, framesPerSecond, exactShare, stepMs }) =>
          html`<tr>
            <td>${control}</td>
            <td>${framesPerSecond.toFixed(0)}</td>
            <td>${Math.round(100 * exactShare)}%</td>
            <td>${stepMs.toFixed(0)} ms</td>
          </tr>`,
      )}
    </table>`;
  }

  private async run(): Promise<void> {
    this.running = new AbortController();
    this.rows = [];
    const job = {
      signal: this.running.signal,
      onProgress: (done: number) => (this.progress = done),
    };
    try {
      for await (const row of benchmark(this.editor, job)) this.rows = [...this.rows, row];
    } catch (error) {
      this.editor.activity.report('Benchmark', error);
    }
    this.progress = undefined;
  }
}
