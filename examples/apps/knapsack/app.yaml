type: node
files:
  - main.js
  - package.json
configuration:
  options:
    strict: true
    items:
      - name: method
        description: Take the best value for weight first, or find the best load.
        option_type: string
        default: greedy
        additional_attributes: { values: [greedy, exact] }
        ui: { control_type: select, display_name: Method }
      - name: reserve
        description: The percentage of the capacity to keep free.
        option_type: int
        default: 0
        additional_attributes: { min: 0, max: 50, step: 5 }
        ui: { control_type: slider, display_name: Reserve }
