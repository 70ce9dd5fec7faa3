import { SignalWatcher } from '@lit-labs/preact-signals';
import { css, LitElement, type CSSResultGroup } from 'lit';
import { property } from 'lit/decorators.js';
import type { Editor } from '../../src/app/editor';
import { controlStyles } from './styles';

/** A part of the editor. It renders again whenever a signal that it read has changed. */
export class EditorElement extends SignalWatcher(LitElement) {
  static override styles: CSSResultGroup = [
    controlStyles,
    css`
      :host {
        display: block;
        box-sizing: border-box;
        min-width: 0;
      }
    `,
  ];

  @property({ attribute: false }) editor!: Editor;
}
