import { html } from 'lit';
import { ChartSpline } from 'lucide';
import type { Editor } from '../../../src/app/editor';
import { SpectrumView } from '../../../src/app/spectrum/spectrum-view';
import type { Feature } from '../../feature';
import './spectrum-panel';

export default function spectrumFeature(editor: Editor): Feature {
  const view = new SpectrumView(editor);
  return {
    id: 'spectrum',
    title: 'Spectrum',
    icon: ChartSpline,
    width: 'clamp(340px, 32vw, 720px)',
    panel: () =>
      html`<burin-spectrum-panel .editor=${editor} .view=${view}></burin-spectrum-panel>`,
  };
}
