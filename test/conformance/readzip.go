// Prints the name, mode and SHA-256 of each entry of a ZIP, read as Wox reads it.
package main

import (
	"archive/zip"
	"crypto/sha256"
	"fmt"
	"io"
	"log"
	"os"
)

func main() {
	archive, err := zip.OpenReader(os.Args[1])
	if err != nil {
		log.Fatal(err)
	}
	for _, file := range archive.File {
		hash := sha256.New()
		data, err := file.Open()
		if err == nil {
			_, err = io.Copy(hash, data)
		}
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("%s\t%o\t%x\n", file.Name, file.Mode().Perm(), hash.Sum(nil))
	}
}
