import drawSource from '../../shaders/draw.wgsl?raw';
import { bindInOrder, upload } from '../transform/gpu/buffers';
import { shaderModule } from '../transform/gpu/shader';
import { rowEdgesInBins } from './frequency-axis';
import { pixelsOf, resizeCanvas, type Painter, type Scene } from './painter';
import { PALETTE_ROWS } from './palette';
import { xToSample } from './time-axis';

export interface TextureCells {
  readonly bins: number;
  readonly texture: GPUTexture;
}

/** Draws straight from the analyser's textures. */
export class GpuPainter implements Painter<TextureCells> {
  readonly canvas = document.createElement('canvas');
  private readonly context: GPUCanvasContext;
  private readonly pipeline: GPURenderPipeline;

  constructor(private readonly device: GPUDevice) {
    const context = this.canvas.getContext('webgpu');
    if (!context) throw new Error('The browser gave no WebGPU canvas.');
    const format = navigator.gpu.getPreferredCanvasFormat();
    context.configure({ device, format, alphaMode: 'premultiplied' });
    const module = shaderModule(device, drawSource, { PALETTE_ROWS });
    this.context = context;
    this.pipeline = device.createRenderPipeline({
      layout: 'auto',
      vertex: { module },
      fragment: { module, targets: [{ format }] },
    });
  }

  paint(scene: Scene<TextureCells>): void {
    const { device, pipeline } = this;
    const { time, levels } = scene;
    resizeCanvas(this.canvas, time.width, scene.height);
    const buffers: GPUBuffer[] = [];
    const forThisFrame = (data: ArrayBufferView, usage?: GPUBufferUsageFlags): GPUBuffer =>
      buffers[buffers.push(upload(device, data, usage)) - 1];

    const encoder = device.createCommandEncoder();
    const view = this.context.getCurrentTexture().createView();
    const pass = encoder.beginRenderPass({
      colorAttachments: [{ view, loadOp: 'clear', storeOp: 'store' }],
    });
    pass.setPipeline(pipeline);
    const palette = forThisFrame(scene.palette);
    for (const { top, height, pieces } of scene.panes) {
      // A frame of two samples has one bin at Nyquist, so these edges are shares of Nyquist.
      const edges = forThisFrame(rowEdgesInBins(scene.frequency, height, 2, scene.sampleRate));
      for (const piece of pieces) {
        const { startSample, samplesPerColumn, columns, data } = piece.tile;
        const [left, right] = pixelsOf(piece, time);
        if (left === right) continue;
        const fields = Float32Array.of(
          (xToSample(time, left) - startSample) / samplesPerColumn,
          time.samplesPerPixel / samplesPerColumn,
          ...[left, top, columns, data.bins - 1],
          levels.floorDb,
          255 / (levels.ceilingDb - levels.floorDb),
        );
        const uniform = forThisFrame(fields, GPUBufferUsage.UNIFORM);
        pass.setBindGroup(
          0,
          bindInOrder(device, pipeline, [uniform, data.texture, edges, palette]),
        );
        pass.setScissorRect(left, top, right - left, height);
        pass.draw(3);
      }
    }
    pass.end();
    device.queue.submit([encoder.finish()]);
    for (const buffer of buffers) buffer.destroy();
  }
}
