"""The objects that users hold. They check arguments, cache, and delegate."""
