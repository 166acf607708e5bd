"""Files as they are downloaded: archives, OpenStreetMap, GML, tables and scattered heights."""
