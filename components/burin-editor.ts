import { SignalWatcher } from '@lit-labs/preact-signals';
import { css, html, LitElement, nothing, type TemplateResult } from 'lit';
import { customElement, property, query, state } from 'lit/decorators.js';
import { Editor } from '../src/app/editor';
import { openFiles } from '../src/app/opening';
import { messageOf } from '../src/core/errors';
import { controlStyles, theme } from './base/styles';
import './dialogs/dialogs';
import { featuresOf } from './feature';
import { dispatchKey } from './key-rule';
import './notices';
import './selection-menu';
import type { SelectionMenu } from './selection-menu';
import './side-panel';
import './status-bar';
import './tool-options';
import './tool-rail';
import './top-bar';
import './tracks/tracks';
import './transport-bar';

/** The whole editor. Give it a height, and at least 1024 px of width. */
@customElement('burin-editor')
export class BurinEditor extends SignalWatcher(LitElement) {
  static override styles = [
    theme,
    controlStyles,
    css`
      :host {
        position: relative;
        display: grid;
        grid-template: auto minmax(0, 1fr) auto / auto minmax(0, 1fr) auto;
        height: 720px;
        min-width: 800px;
        overflow: hidden;
      }
      header,
      footer {
        grid-column: 1 / -1;
        min-width: 0;
      }
      main {
        position: relative;
        display: grid;
        grid-template: auto minmax(0, 1fr) auto / minmax(0, 1fr);
      }
      .cover {
        position: absolute;
        inset: 0;
        z-index: 5;
        display: grid;
        place-content: center;
        margin: 0;
        background: #14161bd9;
        font-size: 18px;
        pointer-events: none;
      }
    `,
  ];

  /** `webgpu` or `cpu` forces an engine at the start, as does `?engine=` in the page's address. */
  @property() engine?: string;

  /** @internal */
  @state() editor?: Editor;
  @state() private failure?: string;
  @state() private isDraggedOver = false;
  @query('burin-tracks') private tracks?: HTMLElement;
  @query('burin-selection-menu') private menu?: SelectionMenu;

  private starting?: Promise<Editor>;
  private connection?: AbortController;

  /** Opens a recording, a project for the open recording, or one of each. Failures show in the editor. */
  async open(...files: File[]): Promise<void> {
    await openFiles(await this.start(), files);
  }

  override connectedCallback(): void {
    super.connectedCallback();
    this.connection = new AbortController();
    const options = { signal: this.connection.signal };
    window.addEventListener('keydown', (event) => this.onKeyDown(event), options);
    window.addEventListener('beforeunload', (event) => this.onLeaving(event), options);
    this.addEventListener('mousedown', (event) => this.onMouseDown(event), options);
    this.addEventListener('dragover', (event) => this.onDragOver(event), options);
    this.addEventListener('dragleave', () => (this.isDraggedOver = false), options);
    this.addEventListener('drop', (event) => this.onDrop(event), options);
    this.start().catch((error: unknown) => (this.failure = messageOf(error)));
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.connection?.abort();
    this.editor?.player.stop();
  }

  override render(): TemplateResult {
    const { editor, failure } = this;
    if (!editor) return html`<p class="cover" role="status">${failure ?? 'Starting…'}</p>`;
    return html`
      <header><burin-top-bar .editor=${editor}></burin-top-bar></header>
      <burin-tool-rail .editor=${editor}></burin-tool-rail>
      <main>
        <burin-tool-options .editor=${editor}></burin-tool-options>
        <burin-tracks .editor=${editor} @contextmenu=${this.onContextMenu}></burin-tracks>
        <burin-transport-bar .editor=${editor}></burin-transport-bar>
        <burin-notices .editor=${editor}></burin-notices>
      </main>
      <burin-side-panel .editor=${editor}></burin-side-panel>
      <footer><burin-status-bar .editor=${editor}></burin-status-bar></footer>
      <burin-selection-menu .editor=${editor}></burin-selection-menu>
      <burin-dialogs .editor=${editor}></burin-dialogs>
      ${this.isDraggedOver ? html`<p class="cover">Drop a recording or a project to open it</p>` : nothing}
    `;
  }

  private start(): Promise<Editor> {
    const asked = this.engine ?? new URLSearchParams(location.search).get('engine');
    const choice = asked === 'webgpu' || asked === 'cpu' ? asked : undefined;
    return (this.starting ??= Editor.start(choice).then((editor) => {
      featuresOf(editor);
      return (this.editor = editor);
    }));
  }

  /** Keys count while the focus is in the editor, or nowhere if the editor is all that the page has. */
  private onKeyDown(event: KeyboardEvent): void {
    const fillsPage =
      event.target === document.body && document.body.clientHeight <= this.clientHeight;
    if (!this.editor || !(fillsPage || event.composedPath().includes(this))) return;
    if (event.key === 'F6' && !this.editor.dialog.value) {
      event.preventDefault();
      return this.tracks?.focus();
    }
    const isOnPicture = fillsPage || event.composedPath()[0] === this.tracks;
    dispatchKey(this.editor, event, isOnPicture);
  }

  /** A clicked button leaves the focus on the picture, so that Space goes on meaning play. */
  private onMouseDown(event: MouseEvent): void {
    const path = event.composedPath();
    if (
      path.some(
        (target) => target instanceof Element && target.matches('dialog, [data-holds-focus]'),
      )
    )
      return;
    if (!path.some((target) => target instanceof Element && target.matches('button, .toggle')))
      return;
    event.preventDefault();
    this.tracks?.focus({ preventScroll: true });
  }

  private onContextMenu(event: MouseEvent): void {
    if (event.defaultPrevented) return;
    event.preventDefault();
    void this.menu?.openAt(event);
  }

  private onLeaving(event: BeforeUnloadEvent): void {
    const isBusy = Boolean(this.editor?.activity.tasks.value.length);
    if (isBusy || this.editor?.hasUnsavedWork) event.preventDefault();
  }

  private onDragOver(event: DragEvent): void {
    this.isDraggedOver = event.dataTransfer?.types.includes('Files') ?? false;
    if (this.isDraggedOver) event.preventDefault();
  }

  private onDrop(event: DragEvent): void {
    this.isDraggedOver = false;
    if (!event.dataTransfer?.files.length) return;
    event.preventDefault();
    void this.open(...event.dataTransfer.files);
  }
}

declare global {
  interface HTMLElementTagNameMap {
    'burin-editor': BurinEditor;
  }
}
