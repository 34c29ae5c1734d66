"""The parts of the page. Each module holds its components and the answers that fill them."""
