"""The results of the commands. Their attributes are named as the JSON fields of docs/commands.md."""
