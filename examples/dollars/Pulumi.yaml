name: dollars
description: Shows what a mapping is worth in the bill, and closes the gap with a worksheet
runtime: nodejs
