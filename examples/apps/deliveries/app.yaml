type: python
files:
  - main.py
python:
  pip-requirements: requirements.txt
configuration:
  options:
    strict: true
    items:
      - name: duration
        description: The seconds to search for.
        option_type: float
        default: 1
        additional_attributes: { min: 0.1, max: 60 }
      - name: search
        option_type: string
        default: GUIDED_LOCAL_SEARCH
        additional_attributes: { values: [GUIDED_LOCAL_SEARCH, SIMULATED_ANNEALING, TABU_SEARCH] }
