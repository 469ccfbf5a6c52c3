# check=skip=RedundantTargetPlatform

ARG SDK_IMAGE=mcr.microsoft.com/dotnet/sdk:10.0
ARG RUNTIME_IMAGE=mcr.microsoft.com/dotnet/aspnet:10.0-noble-chiseled

# The SDK runs on the builder's own processor and compiles for the target's, so nothing is emulated.
FROM --platform=$BUILDPLATFORM ${SDK_IMAGE} AS build
ARG TARGETARCH
WORKDIR /source

# The projects come first, so that a change of code does not restore the packages again.
COPY global.json Directory.*.props ./
COPY src/Directory.Build.props src/
COPY src/EfxPo/*.csproj src/EfxPo/
COPY src/EfxPo.Tables/*.csproj src/EfxPo.Tables/
COPY src/EfxPo.Grpc.Client/*.csproj src/EfxPo.Grpc.Client/
COPY src/EfxPo.Reports/*.csproj src/EfxPo.Reports/
COPY src/EfxPo.Grpc/*.csproj src/EfxPo.Grpc/*.props src/EfxPo.Grpc/
RUN dotnet restore src/EfxPo.Grpc --arch "$TARGETARCH" -p:PublishReadyToRun=true -p:UseAppHost=false

# ReadyToRun compiles ahead of time, so a new replica answers sooner.
COPY . .
RUN dotnet publish src/EfxPo.Grpc --arch "$TARGETARCH" -p:PublishReadyToRun=true -p:UseAppHost=false \
    --no-restore --no-self-contained --disable-build-servers --output /app

# Unless it is told the platform, buildah 1.28 keeps that of the stage before.
FROM --platform=$TARGETPLATFORM ${RUNTIME_IMAGE}
LABEL org.opencontainers.image.title="EfxPo" \
      org.opencontainers.image.description="EFX and Pareto optimal division of two kinds of goods, over gRPC"
WORKDIR /app
COPY --from=build /app .

# The base's own port would only earn a warning. Diagnostics are off because they write a socket to /tmp.
ENV Kestrel__Endpoints__Grpc__Url=http://*:50051 \
    Kestrel__Endpoints__Http__Url=http://*:8080 \
    Kestrel__Endpoints__Management__Url=http://*:8081 \
    ASPNETCORE_HTTP_PORTS="" \
    DOTNET_RUNNING_IN_CONTAINER=true \
    DOTNET_EnableDiagnostics=0
EXPOSE 50051 8080 8081

# The base's user "app", by number so that Kubernetes can tell that it is not root.
USER 1654:1654
ENTRYPOINT ["dotnet", "/app/EfxPo.Grpc.dll"]
