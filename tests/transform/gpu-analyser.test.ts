import { testGpuAnalysis } from './gpu-analyser-suite';

// The tuning that real GPUs get is tested in tests/firefox, where it runs faster.
testGpuAnalysis('software');
