"""What everything else stands on: the compiled library, arguments, arrays, warnings and threads."""
