// Command marcls is a language server and a batch checker for MARC 21 records.
package main

import (
	"os"

	"marcls/internal/cli"
)

func main() { os.Exit(cli.Main(os.Args[1:], os.Stdin, os.Stdout, os.Stderr)) }
