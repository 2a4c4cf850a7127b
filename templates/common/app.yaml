type: node
build:
  # The pushed app must hold Dray itself, and not a link to it.
  command: npm install --install-links --omit=dev --no-audit --no-fund
files:
  - main.js
  - model.js
  - package.json
  - node_modules
