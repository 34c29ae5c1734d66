"""Files that the server writes for download. Pictures are drawn in the browser."""
