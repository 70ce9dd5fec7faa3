// The frame of a small, fixed picture in a process's panel.
import { html, svg, type SVGTemplateResult, type TemplateResult } from 'lit';

export const [CHART_WIDTH, CHART_HEIGHT] = [260, 96];
const AXIS_HEIGHT = 16;

/** `ticks` are labels under the picture, each at a share of its width. */
export function chart(
  label: string,
  content: unknown,
  ticks: readonly (readonly [share: number, text: string])[],
): TemplateResult {
  const tick = ([share, text]: readonly [number, string]): SVGTemplateResult => {
    const anchor = share < 0.04 ? 'start' : share > 0.96 ? 'end' : 'middle';
    return svg`<text x=${share * CHART_WIDTH} y=${CHART_HEIGHT + 12} text-anchor=${anchor}>${text}</text>`;
  };
  return html`<svg
    role="img"
    aria-label=${label}
    viewBox="0 0 ${CHART_WIDTH} ${CHART_HEIGHT + AXIS_HEIGHT}"
    style="width: 100%; height: auto; margin-top: 6px; font-size: 10px; fill: var(--muted)"
  >
    <title>${label}</title>
    <rect width=${CHART_WIDTH} height=${CHART_HEIGHT} rx="5" fill="var(--background)" />
    ${content} ${ticks.map(tick)}
  </svg>`;
}
