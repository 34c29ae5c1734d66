"""The parts of the page. Each module holds its components and the callbacks that fill them."""
