/** The whole editor, as `<burin-editor>`. Give it a height, and at least 1024 px of width. */
export declare class BurinEditor extends HTMLElement {
  /** Forces an engine at the start. */
  engine?: 'webgpu' | 'cpu';
  /** Opens a recording, a project for the open recording, or one of each. */
  open(...files: File[]): Promise<void>;
}

declare global {
  interface HTMLElementTagNameMap {
    'burin-editor': BurinEditor;
  }
}
