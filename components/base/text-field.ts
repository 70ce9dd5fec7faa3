import { css, html, LitElement, nothing, type PropertyValues, type TemplateResult } from 'lit';
import { customElement, property, query, state } from 'lit/decorators.js';
import { messageOf } from '../../src/core/errors';
import { controlStyles } from './styles';

/** A labelled box for a typed value, which shows why a value was refused. */
@customElement('burin-text-field')
export class TextField extends LitElement {
  static override styles = [
    controlStyles,
    css`
      :host {
        display: block;
      }
      p {
        margin: 0 0 6px;
        color: var(--danger);
        overflow-wrap: anywhere;
      }
    `,
  ];

  @property() label = '';
  @property() value = '';
  @property() placeholder = '';
  @property() tooltip = '';
  @property({ type: Boolean }) disabled = false;
  /** Takes the text on Enter or on leaving the box. It refuses the text by throwing. */
  @property({ attribute: false }) commit: (text: string) => unknown = () => {};

  @state() private refusal = '';
  @query('input') private input?: HTMLInputElement;

  override willUpdate(changed: PropertyValues<this>): void {
    if (!changed.has('value')) return;
    this.refusal = '';
    if (this.input) this.input.value = this.value;
  }

  override render(): TemplateResult {
    return html`<label class="field" title=${this.tooltip}>
        <span>${this.label}</span>
        <input
          type="text"
          spellcheck="false"
          autocomplete="off"
          aria-label=${this.label}
          aria-invalid=${this.refusal !== ''}
          placeholder=${this.placeholder}
          ?disabled=${this.disabled}
          value=${this.value}
          @change=${this.onChange}
        />
      </label>
      ${this.refusal ? html`<p role="alert">${this.refusal}</p>` : nothing}`;
  }

  private onChange(event: Event): void {
    try {
      this.commit((event.target as HTMLInputElement).value);
      this.refusal = '';
    } catch (error) {
      this.refusal = messageOf(error);
    }
  }
}
