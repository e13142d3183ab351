#!/usr/bin/env python3
# {
#   "Id": "b7e4f2a9-1c63-4d0b-8e57-6a9d3c5f0e21",
#   "Name": "Reverse",
#   "Description": "Shows the query backwards.",
#   "Author": "The plugpack developers",
#   "Version": "1.2.0",
#   "MinWoxVersion": "2.0.0",
#   "Icon": "emoji:🔁",
#   "TriggerKeywords": ["rev"]
# }
import json
import sys

request = json.load(sys.stdin)
text = request.get("params", {}).get("search", "")
result = {"items": [{"title": text[::-1]}]}
print(json.dumps({"jsonrpc": "2.0", "id": request.get("id"), "result": result}))
