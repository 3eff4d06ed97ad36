PREFIX  ?= $(HOME)/.local
VERSION ?= $(shell git describe --tags --always --dirty 2>/dev/null || echo devel)
TARGETS := linux-amd64 linux-arm64 darwin-amd64 darwin-arm64 windows-amd64 windows-arm64
BUILD   := CGO_ENABLED=0 go build -trimpath -ldflags '-s -w -X main.version=$(VERSION)'
SHA256  := $(if $(shell command -v sha256sum),sha256sum,shasum -a 256)
DISTS   := $(TARGETS:%=dist-%)

# Go knows what is out of date, so every target is phony.
.PHONY: build demo test test-page bench share install dist $(DISTS) clean

build:
	$(BUILD) -o bin/ ./cmd/ramboctl

demo: build
	go run ./examples/generate demo
	bin/ramboctl build --force -o demo/genomes.rambo demo/genomes
	bin/ramboctl query demo/genomes.rambo -f demo/genes.fa

test:
	go test ./...
	go test -C bench ./...

# Lints the web page, checks its types and tests it in a browser. It needs npm and chromium.
test-page: build
	cd internal/serve/page && npm ci --ignore-scripts --no-audit --no-fund && npm run check && npm test

bench:
	go run -C bench .

# The manual pages and completions, laid out as they are installed.
share: build
	rm -rf bin/share
	mkdir -p bin/share/bash-completion/completions bin/share/zsh/site-functions bin/share/fish/vendor_completions.d bin/share/powershell
	bin/ramboctl man bin/share/man/man1
	bin/ramboctl completion bash > bin/share/bash-completion/completions/ramboctl
	bin/ramboctl completion zsh > bin/share/zsh/site-functions/_ramboctl
	bin/ramboctl completion fish > bin/share/fish/vendor_completions.d/ramboctl.fish
	bin/ramboctl completion powershell > bin/share/powershell/ramboctl.ps1

install: share
	mkdir -p "$(DESTDIR)$(PREFIX)/bin" "$(DESTDIR)$(PREFIX)/share"
	install -m 755 bin/ramboctl "$(DESTDIR)$(PREFIX)/bin/"
	cp -R bin/share/* "$(DESTDIR)$(PREFIX)/share/"

dist: $(DISTS)
	cd dist && $(SHA256) rambo-$(VERSION)-* > SHA256SUMS

$(DISTS): NAME = rambo-$(VERSION)-$*
$(DISTS): PLATFORM = GOOS=$(word 1,$(subst -, ,$*)) GOARCH=$(word 2,$(subst -, ,$*))
$(DISTS): dist-%: share
	rm -rf dist/$(NAME)*
	$(PLATFORM) $(BUILD) -o dist/$(NAME)/bin/ ./cmd/ramboctl
	cp -R bin/share LICENSE README.md docs config workflow dist/$(NAME)/
	@# A static binary contains its dependencies, whose licences must go with it.
	$(PLATFORM) go list -deps -f '{{with .Module}}{{if not .Main}}{{.Path}} {{.Dir}}{{end}}{{end}}' ./cmd/ramboctl | sort -u | \
		while read -r module folder; do \
			printf '\n==> %s <==\n\n' "$$module" && \
			find "$$folder" -maxdepth 1 \( -iname '*licen[cs]e*' -o -name 'COPYING*' -o -name 'NOTICE*' \) -type f -exec cat {} +; \
		done > dist/$(NAME)/THIRD-PARTY-LICENSES
	cd dist && $(if $(filter windows-%,$*),zip -qr $(NAME).zip,tar -czf $(NAME).tar.gz) $(NAME) && rm -r $(NAME)

clean:
	rm -rf bin demo dist
