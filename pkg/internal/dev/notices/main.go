// Notices writes what a release carries about the code that is built into a program: the licences
// and notices of that code, and a bill of materials in CycloneDX. It runs in the module's folder.
//
// Usage: notices PROGRAM FOLDER
package main

import (
	"crypto/sha256"
	"debug/buildinfo"
	"encoding/hex"
	"encoding/json"
	"errors"
	"log"
	"net/url"
	"os"
	"path/filepath"
	"runtime/debug"
	"strings"
)

func main() {
	if len(os.Args) != 3 {
		log.Fatal("usage: notices PROGRAM FOLDER")
	}
	if err := write(os.Args[1], os.Args[2]); err != nil {
		log.Fatal(err)
	}
}

func write(program, folder string) error {
	info, err := buildinfo.ReadFile(program)
	if err != nil {
		return err
	}
	notices, err := noticesOf(info)
	if err != nil {
		return err
	}
	content, err := os.ReadFile(program)
	if err != nil {
		return err
	}
	bill, err := json.MarshalIndent(billOf(info, sha256.Sum256(content)), "", " ")
	return errors.Join(err, os.MkdirAll(folder, 0o755),
		os.WriteFile(filepath.Join(folder, "THIRD_PARTY_NOTICES.txt"), notices, 0o644), os.WriteFile(filepath.Join(folder, "sbom.cdx.json"), bill, 0o644))
}

type object = map[string]any

func billOf(info *debug.BuildInfo, digest [sha256.Size]byte) object {
	var components []object
	for _, m := range append([]*debug.Module{{Path: "stdlib", Version: strings.TrimPrefix(info.GoVersion, "go")}}, info.Deps...) {
		purl := "pkg:golang/" + m.Path + "@" + url.QueryEscape(m.Version)
		components = append(components, object{"type": "library", "name": m.Path, "version": m.Version, "purl": purl, "bom-ref": purl})
	}
	program := object{"type": "application", "name": "sggm-step", "hashes": []object{{"alg": "SHA-256", "content": hex.EncodeToString(digest[:])}}}
	return object{"bomFormat": "CycloneDX", "specVersion": "1.5", "version": 1, "metadata": object{"component": program}, "components": components}
}
