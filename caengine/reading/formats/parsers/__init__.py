"""What the child process runs. It imports this package on its own, so nothing here may import caengine."""
