ARG SDK_IMAGE=mcr.microsoft.com/dotnet/sdk:10.0
ARG RUNTIME_IMAGE=mcr.microsoft.com/dotnet/aspnet:10.0

FROM ${SDK_IMAGE} AS build
WORKDIR /source
COPY . .
RUN dotnet publish src/Rspd.Cli --use-current-runtime --no-self-contained --disable-build-servers -o /app

FROM ${RUNTIME_IMAGE}
COPY --from=build /app /app
# 1654 is the unprivileged user of the .NET images.
RUN mkdir /data && chown 1654:1654 /data
USER 1654:1654
VOLUME /data
EXPOSE 50051 8080
# This is not loopback, so the server asks for TLS and a token before it starts.
ENV RSPD_HOST=0.0.0.0 RSPD_DATA=/data
ENTRYPOINT ["dotnet", "/app/rspd.dll"]
CMD ["serve"]
