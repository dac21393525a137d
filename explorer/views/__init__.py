"""One module or folder per page. Each turns an index into scenes, without Streamlit."""
