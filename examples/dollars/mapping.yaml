copy_tags:
  - { sources: [Squad], destination: team }

keys:
  - { pattern: ".*checkout.*", destination: { name: team, value: payments } }

# Names tell no more than that. For the rest, ask people:
#
#   tag-policy worksheet --config mapping.yaml --tags team --costs bill.csv > owners.csv
#
# Fill in its team column, and take the signs off these lines:
#
# lookup:
#   - { file: owners.csv, by: { arn: arn }, fill: { team: team } }

defaults:
  team: unknown
