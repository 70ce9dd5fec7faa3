/** Runs in the page: as on an endlessly fast GPU, nothing is dispatched or drawn. `gpuCalls` counts. */
export function skipGpuWork() {
  window.gpuCalls = { dispatchWorkgroups: 0, draw: 0, submit: 0 };
  GPUComputePassEncoder.prototype.dispatchWorkgroups = () => void gpuCalls.dispatchWorkgroups++;
  GPURenderPassEncoder.prototype.draw = () => void gpuCalls.draw++;
  const { submit } = GPUQueue.prototype;
  GPUQueue.prototype.submit = function (buffers) {
    gpuCalls.submit++;
    submit.call(this, buffers);
  };
}
