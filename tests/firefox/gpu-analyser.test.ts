import { launchFirefox } from '../support/firefox';
import { testGpuAnalysis } from '../transform/gpu-analyser-suite';

testGpuAnalysis('hardware', launchFirefox);
