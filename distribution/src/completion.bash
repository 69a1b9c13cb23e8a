# Completes rethinksql's commands and options. Source this from ~/.bashrc or ~/.zshrc, with rethinksql on the PATH.
eval "$(rethinksql completion)"
