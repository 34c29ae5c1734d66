"""What every panel is made with: components, the stores, and the form of a callback."""
