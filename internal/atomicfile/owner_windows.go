package atomicfile

import (
	"io/fs"
	"os"
)

// keepOwner does nothing on Windows, where the new file inherits the permissions of its folder.
func keepOwner(*os.File, fs.FileInfo) {}
