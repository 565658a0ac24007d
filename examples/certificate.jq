# Rebuilds the certificate of a Check, Compare or Basis stream, as grpcurl prints it:
#   grpcurl ... | jq -s -f examples/certificate.jq > proof.json
[.[] | .certificatePart // .result.certificate // empty | to_entries[]]
| if . == [] then error("the stream has no certificate") else . end
| group_by(.key)
| map({key: .[0].key, value: (if .[0].value | type == "array" then [.[].value[]] else last.value end)})
| from_entries
