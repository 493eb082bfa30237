"""What every layer uses: records, values, text, streams and safe writing."""
