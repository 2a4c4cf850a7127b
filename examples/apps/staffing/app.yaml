type: python
files:
  - main.py
python:
  pip-requirements: requirements.txt
configuration:
  content:
    format: multi-file
  options:
    strict: true
    items:
      - name: duration
        description: The most seconds to search for.
        option_type: float
        default: 10
        additional_attributes: { min: 0.1 }
