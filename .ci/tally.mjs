// Prints CI's closing line from vitest's report. A step that failed other than through a test counts as one failure.
import { existsSync, readFileSync } from 'node:fs';

const [reportFile, ...failedSteps] = process.argv.slice(2);
const report = existsSync(reportFile) ? JSON.parse(readFileSync(reportFile, 'utf8')) : {};
const { numPassedTests: passed = 0, numFailedTests: failedTests = 0 } = report;
const otherFailures = failedSteps.filter((step) => failedTests === 0 || !step.startsWith('npm test'));
const failed = failedTests + otherFailures.length;

for (const step of failedSteps) console.log(`FAILED: ${step}`);
console.log(`${passed} passed, ${failed} failed`);
process.exitCode = failed === 0 && passed > 0 ? 0 : 1;
