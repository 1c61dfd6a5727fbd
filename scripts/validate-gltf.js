// Runs the Khronos validator, and fails if it finds an error.
// Usage, with gltf-validator on NODE_PATH: node validate-gltf.js FILE.glb...
const fs = require('fs');
const validator = require('gltf-validator');

const ERROR = 0;

async function main() {
  for (const path of process.argv.slice(2)) {
    const {issues} = await validator.validateBytes(new Uint8Array(fs.readFileSync(path)), {maxIssues: 0});
    for (const issue of issues.messages.filter(each => each.severity === ERROR).slice(0, 10))
      console.error(`${path}: ${issue.pointer}: ${issue.message}`);
    if (issues.numErrors > 0) process.exitCode = 1;
  }
}

main();
